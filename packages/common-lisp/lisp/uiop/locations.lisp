;;;; The language in which a configuration names places (the ASDF manual, 8.5), and the XDG base directories.
(in-package :uiop)

(defvar *here-directory* nil
  "The directory of the configuration that is being read.")

(defvar *user-cache*)

(defvar *clear-configuration-hook* '())

(defun register-clear-configuration-hook (hook &optional call-now-p)
  (register-hook-function '*clear-configuration-hook* hook call-now-p))

(defun clear-configuration ()
  (call-functions *clear-configuration-hook*))

(defun resolve-parts (parts first-resolver ensure-directory wilden)
  "All the PARTS of a location but the last are directories, and all but the first are relative."
  (loop with result = nil
        for (part . more) on parts
        for resolver = first-resolver then #'resolve-relative-location
        do (setf result (merge-pathnames* (funcall resolver part :ensure-directory (or more ensure-directory)
                                                                 :wilden (and wilden (not more)))
                                          result))
        finally (return result)))

(defun finish-location (location pathname ensure-directory wilden)
  "A LOCATION that is given as a pathname has its own wildcards."
  (let ((pathname (if (and ensure-directory (not (wild-pathname-p pathname)))
                      (ensure-directory-pathname pathname)
                      pathname)))
    (if (and wilden (not (pathnamep location)) (not (wild-pathname-p pathname))) (wilden pathname) pathname)))

(defun resolve-relative-location (location &key ensure-directory wilden)
  (flet ((named (name) (parse-unix-namestring (string-downcase name) :ensure-directory t)))
    (if (listp location)
        (resolve-parts location #'resolve-relative-location ensure-directory wilden)
        (finish-location location
                         (case location
                           (:*/ *wild-directory*)
                           (:**/ *wild-inferiors*)
                           (:*.*.* *wild-file*)
                           (:implementation (named (implementation-identifier)))
                           (:implementation-type (named (implementation-type)))
                           (:hostname (named (or (hostname) "localhost")))
                           (:default-directory (relativize-pathname-directory (get-pathname-defaults)))
                           (t (if (typep location '(or string pathname))
                                  (parse-unix-namestring location :ensure-directory ensure-directory)
                                  (error "~S is not a part of a location." location))))
                         ensure-directory wilden))))

(defun resolve-absolute-location (location &key ensure-directory wilden)
  (flet ((here () (or *here-directory* (pathname-directory-pathname (get-pathname-defaults)))))
    (if (listp location)
        (resolve-parts location #'resolve-absolute-location ensure-directory wilden)
        (finish-location location
                         (case location
                           (:root #p"/")
                           (:home (user-homedir-pathname))
                           (:here (here))
                           (:user-cache (resolve-absolute-location *user-cache* :ensure-directory t))
                           (t (typecase location
                                (pathname (or (absolute-pathname-p location) (merge-pathnames* location (here))))
                                (string (if (string-prefix-p "~/" location)
                                            (subpathname (user-homedir-pathname) (subseq location 2))
                                            (merge-pathnames* (parse-native-namestring location) (here))))
                                (t (error "~S is not a location." location)))))
                         ensure-directory wilden))))

(defun resolve-location (location &key ensure-directory wilden directory)
  (resolve-absolute-location location :ensure-directory (or ensure-directory directory) :wilden wilden))

(defun below (directory more)
  (and directory (merge-pathnames* (resolve-relative-location (remove nil more)) directory)))

(defun xdg-home (variable default more)
  (below (or (getenv-absolute-directory variable) (subpathname (user-homedir-pathname) default)) more))

(defun xdg-dirs (variable defaults more)
  (loop for directory in (or (remove nil (getenv-absolute-directories variable)) defaults)
        collect (below directory more)))

(defun xdg-cache-home (&rest more) (xdg-home "XDG_CACHE_HOME" ".cache/" more))
(defun xdg-config-home (&rest more) (xdg-home "XDG_CONFIG_HOME" ".config/" more))
(defun xdg-data-home (&rest more) (xdg-home "XDG_DATA_HOME" ".local/share/" more))
(defun xdg-runtime-dir (&rest more) (below (getenv-absolute-directory "XDG_RUNTIME_DIR") more))
(defun xdg-data-dirs (&rest more) (xdg-dirs "XDG_DATA_DIRS" '(#p"/usr/local/share/" #p"/usr/share/") more))
(defun xdg-config-dirs (&rest more) (xdg-dirs "XDG_CONFIG_DIRS" '(#p"/etc/xdg/") more))
(defun xdg-data-pathnames (&rest more) (cons (apply #'xdg-data-home more) (apply #'xdg-data-dirs more)))
(defun xdg-config-pathnames (&rest more) (cons (apply #'xdg-config-home more) (apply #'xdg-config-dirs more)))
(defun system-config-pathnames (&rest more) (list (below #p"/etc/" more)))

(defun find-preferred-file (files &key (direction :input))
  "To read, the first of FILES that exists; to write, the first."
  (if (member direction '(:input :probe)) (find-if #'probe-file* files) (first files)))

(defun xdg-data-pathname (&optional more (direction :input))
  (find-preferred-file (xdg-data-pathnames more) :direction direction))

(defun xdg-config-pathname (&optional more (direction :input))
  (find-preferred-file (xdg-config-pathnames more) :direction direction))

(setf *user-cache* (xdg-cache-home "situ/"))
