;;;; The process around the image: its arguments, variables, standard directories and temporary files.
(in-package :uiop)

(defun getenv (name)
  (situ:environment-variable name))

(defun getenvp (name)
  (let ((value (getenv name)))
    (and (not (emptyp value)) value)))

(defun command-line-arguments () (situ:arguments))
(defvar *command-line-arguments* (command-line-arguments))

(defun quit (&optional (status 0) (finish-output t))
  (when finish-output (finish-outputs))
  (situ:exit status))

(defun die (status control &rest arguments)
  (format! *stderr* "~&~?~&" control arguments)
  (quit status))

(defun operating-system () (situ-system::%operating-system))
(defun os-windows-p () (equal (operating-system) "win32"))
(defun os-macosx-p () (equal (operating-system) "darwin"))
(defun os-unix-p () (and (operating-system) (not (os-windows-p))))

(when (os-unix-p) (pushnew :os-unix *features*))

(defmacro os-cond (&rest clauses)
  `(cond ,@clauses))

(defun implementation-type () :situ)
(defun lisp-version-string () (lisp-implementation-version))
(defun implementation-identifier () (strcat "situ-" (lisp-version-string)))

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

(defun xdg-data-dirs (&rest paths)
  (loop for path in (split-string (or (getenvp "XDG_DATA_DIRS") "/usr/local/share:/usr/share") :separator ":")
        when (absolute-directory path) collect (below (absolute-directory path) paths)))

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
