;;;; The process around the image: its arguments, variables, standard directories and temporary files.
(in-package :uiop)

(defvar *changed-variables* (make-hash-table :test 'equal)
  "An image cannot change the environment of its process, so what a program sets is kept here.")

(defun getenv (name)
  (values (gethash name *changed-variables* (situ:environment-variable name))))

(defun (setf getenv) (value name)
  (setf (gethash (copy-seq name) *changed-variables*) value))

(defun getenvp (name)
  (let ((value (getenv name)))
    (and (not (emptyp value)) value)))

(defun getenv-pathname (name &rest options)
  (apply #'parse-native-namestring (getenvp name) options))

(defun getenv-pathnames (name &rest options)
  (apply #'split-native-pathnames-string (getenv name) options))

(defun getenv-absolute-directory (name)
  (absolute-directory (getenv name)))

(defun argv0 () "situ")
(defun command-line-arguments () (situ:arguments))
(defun raw-command-line-arguments () (cons (argv0) (command-line-arguments)))
(defvar *command-line-arguments* (command-line-arguments))

(defun quit (&optional (status 0) (finish-output t))
  (when finish-output (finish-outputs))
  (situ:exit status))

(defun die (status control &rest arguments)
  (format! *stderr* "~&~?~&" control arguments)
  (quit status))

(defun shell-boolean-exit (success)
  (quit (if success 0 1)))

(defun print-backtrace (&key (stream *standard-output*) count &allow-other-keys)
  (situ-system::%print-backtrace stream count))

(defun print-condition-backtrace (condition &key (stream *stderr*) count)
  (print-backtrace :stream stream :count count)
  (when condition (safe-format! stream "~&The condition was: ~A~%" condition)))

;;; No image is ever dumped, so a hook runs only if it asks to when it is registered.
(defvar *image-dump-hook* '())
(defvar *image-restore-hook* '())

(defun register-image-dump-hook (hook &optional call-now-p)
  (register-hook-function '*image-dump-hook* hook call-now-p))

(defun register-image-restore-hook (hook &optional (call-now-p t))
  (register-hook-function '*image-restore-hook* hook call-now-p))

(defun operating-system ()
  (let ((name (situ-system::%operating-system)))
    (cond ((equal name "win32") :win)
          ((equal name "darwin") :macosx)
          (name (values (intern (string-upcase name) :keyword))))))

(defun architecture () :javascript)
(defun hostname () (machine-instance))
(defun os-windows-p () (eq (operating-system) :win))
(defun os-macosx-p () (eq (operating-system) :macosx))
(defun os-unix-p () (and (operating-system) (not (os-windows-p))))

(when (os-unix-p) (pushnew :os-unix *features*))

(defmacro os-cond (&rest clauses)
  `(cond ,@clauses))

(defun implementation-type () :situ)
(defun lisp-version-string () (lisp-implementation-version))
(defun implementation-identifier () (strcat "situ-" (lisp-version-string)))

;;; Programs that can do without a process still name this in their handlers.
(define-condition subprocess-error (error)
  ((code :initarg :code :initform nil :reader subprocess-error-code)
   (command :initarg :command :initform nil :reader subprocess-error-command)))

(defun run-program (command &key &allow-other-keys)
  (not-implemented-error 'run-program "An image cannot start a process, such as ~S." command))

(defun launch-program (command &key &allow-other-keys)
  (not-implemented-error 'launch-program "An image cannot start a process, such as ~S." command))

(defun absolute-directory (path)
  "The XDG specification has relative paths ignored."
  (and (eql (first-char path) #\/) (parse-native-namestring path :ensure-directory t)))

(defun below (directory paths)
  (reduce #'subpathname* (remove nil paths) :initial-value directory))

(defun xdg-home (variable default paths)
  (below (or (absolute-directory (getenv variable)) (subpathname (user-homedir-pathname) default)) paths))

(defun xdg-cache-home (&rest paths) (xdg-home "XDG_CACHE_HOME" ".cache/" paths))
(defun xdg-config-home (&rest paths) (xdg-home "XDG_CONFIG_HOME" ".config/" paths))
(defun xdg-data-home (&rest paths) (xdg-home "XDG_DATA_HOME" ".local/share/" paths))

(defun xdg-dirs (variable default paths)
  (loop for path in (split-string (or (getenvp variable) default) :separator ":")
        when (absolute-directory path) collect (below (absolute-directory path) paths)))

(defun xdg-data-dirs (&rest paths) (xdg-dirs "XDG_DATA_DIRS" "/usr/local/share:/usr/share" paths))
(defun xdg-config-dirs (&rest paths) (xdg-dirs "XDG_CONFIG_DIRS" "/etc/xdg" paths))

(defun preferred-file (candidates direction)
  (if (member direction '(:input :probe)) (find-if #'probe-file* candidates) (first candidates)))

(defun xdg-data-pathname (&optional path (direction :input))
  (preferred-file (cons (xdg-data-home path) (xdg-data-dirs path)) direction))

(defun xdg-config-pathname (&optional path (direction :input))
  (preferred-file (cons (xdg-config-home path) (xdg-config-dirs path)) direction))

(defvar *temporary-directory* nil)
(defun default-temporary-directory () (or (absolute-directory (getenv "TMPDIR")) #p"/tmp/"))
(defun temporary-directory () (or *temporary-directory* (default-temporary-directory)))

(defun call-with-temporary-file (function &key (want-stream-p t) (want-pathname-p t) (direction :io) keep after
                                            directory (type "tmp") prefix suffix (element-type 'character)
                                            (external-format :utf-8))
  "Calls FUNCTION with a new file's stream, its pathname, or both; then AFTER with the pathname of the closed file."
  (let* ((directory (ensure-directories-exist (ensure-directory-pathname (or directory (temporary-directory)))))
         (state (make-random-state t))
         (stream (loop for name = (format nil "~A~36R~@[~A~]" (or prefix "tmp") (random (expt 36 10) state) suffix)
                       thereis (open (make-pathname :name name :type type :defaults directory)
                                     :direction (if (eq direction :input) :io direction) :if-exists nil
                                     :element-type element-type :external-format external-format)))
         (pathname (pathname stream))
         (results '()))
    (flet ((call (function &rest arguments) (setf results (multiple-value-list (apply function arguments)))))
      (unwind-protect
           (progn (with-open-stream (stream stream)
                    (when want-stream-p (apply #'call function stream (and want-pathname-p (list pathname)))))
                  (unless want-stream-p (apply #'call function (and want-pathname-p (list pathname))))
                  (when after (call after pathname))
                  (values-list results))
        (unless (call-function keep) (delete-file-if-exists pathname))))))

(defmacro with-temporary-file ((&rest options &key stream (pathname (gensym "PATHNAME")) keep &allow-other-keys)
                               &body body)
  "The forms after a :CLOSE-STREAM in BODY run once the stream is closed."
  (let ((after (member :close-stream body)))
    `(call-with-temporary-file
      (lambda (,@(and stream (list stream)) ,pathname) (declare (ignorable ,pathname)) ,@(ldiff body after))
      :want-stream-p ,(and stream t)
      :keep (lambda () ,keep)
      :after ,(and after `(lambda (,pathname) (declare (ignorable ,pathname)) ,@(rest after)))
      ,@(remove-plist-keys '(:stream :pathname :keep) options))))

(defun call-with-staging-pathname (pathname function)
  "Has FUNCTION write a temporary file, which takes the place of PATHNAME only if FUNCTION returns."
  (with-temporary-file (:pathname staging :directory (pathname-directory-pathname (absolute pathname))
                        :prefix (pathname-name pathname) :type (pathname-type pathname))
    (multiple-value-prog1 (funcall function staging)
      (rename-file-overwriting-target staging pathname))))

(defmacro with-staging-pathname ((variable &optional (pathname variable)) &body body)
  `(call-with-staging-pathname ,pathname (lambda (,variable) ,@body)))
