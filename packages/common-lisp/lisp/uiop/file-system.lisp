;;;; Finding, listing and removing files.
(in-package :uiop)

(defvar *current-directory* nil
  "What WITH-CURRENT-DIRECTORY puts in the place of the process's own directory, which an image cannot change.")

(defun getcwd ()
  (or *current-directory* (with-pathname-defaults () (truename "./"))))

(defun get-pathname-defaults (&optional (defaults *default-pathname-defaults*))
  (or (absolute-pathname-p defaults) (merge-pathnames* defaults (getcwd))))

(defun absolute (designator)
  (merge-pathnames* (pathname designator) (get-pathname-defaults)))

(defun truename* (designator)
  (and designator (handler-case (probe-file designator) (file-error () nil))))

(defun truenamize (designator)
  (and designator (or (truename* designator) (absolute designator))))

(defun resolve-symlinks (designator)
  (truenamize designator))

(defun probe-file* (designator &key truename)
  (let ((found (truename* designator)))
    (and found (if truename found (absolute designator)))))

(defun file-exists-p (designator)
  (and (file-pathname-p (truename* designator)) (absolute designator)))

(defun directory-exists-p (designator)
  (and (directory-pathname-p (truename* designator)) (ensure-directory-pathname (absolute designator))))

(defun safe-file-write-date (designator)
  (and (truename* designator) (file-write-date designator)))

(defun call-with-current-directory (directory function)
  (if directory
      (let* ((*current-directory* (truename (ensure-directory-pathname directory)))
             (*default-pathname-defaults* *current-directory*))
        (funcall function))
      (funcall function)))

(defmacro with-current-directory ((&optional directory) &body body)
  `(call-with-current-directory ,directory (lambda () ,@body)))

(defun directory* (pattern &key &allow-other-keys)
  (directory pattern :resolve-symlinks nil))

(defun directory-files (directory &optional (pattern *wild-file*))
  (remove-if-not #'file-pathname-p (directory* (merge-pathnames* pattern (ensure-directory-pathname directory)))))

(defun subdirectories (directory)
  (directory* (merge-pathnames* *wild-directory* (ensure-directory-pathname directory))))

(defun collect-sub*directories (directory collectp recursep collector)
  (when (call-function collectp directory)
    (call-function collector directory)
    (dolist (child (subdirectories directory))
      (when (call-function recursep child) (collect-sub*directories child collectp recursep collector)))))

(defun ensure-pathname (designator &key (on-error 'error) defaults type namestring want-pathname want-relative
                                     want-absolute ensure-absolute want-non-wild want-file want-directory
                                     ensure-directory want-existing ensure-directories-exist truename resolve-symlinks
                                     truenamize &allow-other-keys)
  "Makes a pathname of DESIGNATOR. Each ENSURE- argument changes it, and each WANT- argument checks it."
  (let ((pathname (cond ((not (stringp designator)) (parse-unix-namestring designator :type type))
                        ((eq namestring :lisp) (parse-namestring designator))
                        ((eq namestring :native) (parse-native-namestring designator))
                        (t (parse-unix-namestring designator :type type :ensure-directory ensure-directory)))))
    (flet ((check (wanted test description)
             (when (and wanted (not (funcall test pathname)))
               (return-from ensure-pathname (call-function on-error "~S is not ~A." designator description)))))
      (check want-pathname #'identity "a pathname")
      (when pathname
        (check want-relative #'relative-pathname-p "a relative pathname")
        (check want-absolute #'absolute-pathname-p "an absolute pathname")
        (when ensure-absolute (setf pathname (ensure-absolute-pathname pathname defaults on-error)))
        (check want-non-wild (complement #'wild-pathname-p) "free of wildcards")
        (check want-file #'file-pathname-p "the pathname of a file")
        (check want-directory #'directory-pathname-p "the pathname of a directory")
        (when ensure-directory (setf pathname (ensure-directory-pathname pathname)))
        (when ensure-directories-exist (ensure-directories-exist pathname))
        (check (or want-existing truename) #'truename* "the name of an existing file")
        (if (or truename resolve-symlinks truenamize) (truenamize pathname) pathname)))))

(defun ensure-all-directories-exist (pathnames)
  (dolist (pathname pathnames) (when pathname (ensure-directories-exist pathname))))

(defun delete-file-if-exists (designator)
  (and (truename* designator) (delete-file designator)))

(defun rename-file-overwriting-target (source target)
  (rename-file source (merge-pathnames (absolute target) (make-pathname :type :unspecific))))

(defun delete-empty-directory (directory)
  (delete-file (ensure-directory-pathname directory)))

(defun delete-directory-tree (directory &key validate (if-does-not-exist :error))
  "Removes a directory with all that it holds, if the function VALIDATE agrees. Links are removed, not followed."
  (unless (and (physical-pathname-p directory) (directory-pathname-p directory) (call-function validate directory))
    (error "~S is not removed: it must be the pathname of a directory, and :VALIDATE must accept it." directory))
  (cond ((directory-exists-p directory) (situ-system::%delete-tree directory))
        ((eq if-does-not-exist :error) (error "There is no directory ~A to remove." directory))))

(defun load-pathname () *load-pathname*)
(defun current-lisp-file-pathname () (or *compile-file-pathname* *load-pathname*))
(defun compile-file-type (&key &allow-other-keys) (pathname-type (compile-file-pathname "file.lisp")))
(defun lispize-pathname (designator) (make-pathname :type "lisp" :defaults designator))

(defun compile-file-pathname* (source &key output-file &allow-other-keys)
  (if output-file (compile-file-pathname source :output-file output-file) (compile-file-pathname source)))

(defun compile-file* (source &rest options)
  (apply #'compile-file source :allow-other-keys t options))

(defun load* (source &rest options)
  (apply #'load source options))
