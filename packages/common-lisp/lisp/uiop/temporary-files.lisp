;;;; Temporary files.
(in-package :uiop)

(always-loaded
  (defvar *temporary-directory* nil))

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

(defmacro with-staging-pathname ((variable &optional (pathname variable)) &body body)
  `(call-with-staging-pathname ,pathname (lambda (,variable) ,@body)))

(defun default-temporary-directory () (or (getenv-absolute-directory "TMPDIR") #p"/tmp/"))
(defun temporary-directory () (or *temporary-directory* (default-temporary-directory)))
(defun setup-temporary-directory () (setf *temporary-directory* (default-temporary-directory)))

(defun call-with-temporary-file (function &key (want-stream-p t) (want-pathname-p t) (direction :io) keep after
                                            directory (type "tmp" type-p) prefix (suffix (and type-p "-tmp"))
                                            (element-type 'character)
                                            (external-format :utf-8))
  "Calls FUNCTION with a new file's stream, its pathname, or both; then AFTER with the pathname of the closed file."
  (let* ((directory (absolute (ensure-directory-pathname (or directory (temporary-directory)))))
         (start (native-namestring
                 (merge-pathnames* (if (pathnamep prefix) prefix (parse-native-namestring (or prefix "tmp"))) directory)))
         (state (make-random-state t))
         (stream (loop for name = (format nil "~A~36R~@[~A~]~@[.~A~]" start (random (expt 36 10) state) suffix
                                          (and (stringp type) type))
                       thereis (open (ensure-directories-exist (parse-native-namestring name))
                                     :direction (if (eq direction :input) :io direction) :if-exists nil
                                     :element-type element-type :external-format external-format)))
         (pathname (pathname stream))
         (results '()))
    (flet ((call (function &rest arguments)
             (setf results (multiple-value-list (apply #'call-function function arguments)))))
      (unwind-protect
           (progn (with-open-stream (stream stream)
                    (when want-stream-p (apply #'call function stream (and want-pathname-p (list pathname)))))
                  (unless want-stream-p (apply #'call function (and want-pathname-p (list pathname))))
                  (when after (call after pathname))
                  (values-list results))
        (unless (call-function keep) (delete-file-if-exists pathname))))))

(defun tmpize-pathname (designator)
  "Makes an empty file with a new name beside the one that DESIGNATOR names."
  (let ((pathname (physicalize-pathname (absolute designator))))
    (with-temporary-file (:pathname new :keep t :directory (pathname-directory-pathname pathname)
                          :prefix (strcat (pathname-name pathname) "-tmp") :suffix nil :type (pathname-type pathname))
      new)))

(defun call-with-staging-pathname (pathname function)
  "Has FUNCTION write a temporary file, which takes the place of PATHNAME only if FUNCTION returns."
  (let ((staging (tmpize-pathname pathname)))
    (unwind-protect (multiple-value-prog1 (funcall function staging)
                      (rename-file-overwriting-target staging pathname))
      (delete-file-if-exists staging))))
