;;;; Reading and writing whole streams and files.
(in-package :uiop)

(defvar *stdin* (situ-system::%host-stream :input))
(defvar *stdout* (situ-system::%host-stream :output))
(defvar *stderr* (situ-system::%host-stream :error))
(defvar *default-stream-element-type* 'character)
(defvar *default-encoding* :utf-8)
(defvar *utf-8-external-format* :utf-8)
(defvar *encoding-detection-hook* 'always-default-encoding)
(defvar *encoding-external-format-hook* 'default-encoding-external-format)

(defun always-default-encoding (pathname)
  (declare (ignore pathname))
  *default-encoding*)

(defun detect-encoding (pathname)
  (if (file-exists-p pathname) (funcall *encoding-detection-hook* pathname) *default-encoding*))

(defun default-encoding-external-format (encoding)
  (if (eq encoding :utf-8) *utf-8-external-format* encoding))

(defun encoding-external-format (encoding)
  (funcall *encoding-external-format-hook* (or encoding *default-encoding*)))

(defun call-with-safe-io-syntax (function &key (package :common-lisp))
  (with-standard-io-syntax
    (let ((*package* (find-package* package))
          (*read-eval* nil)
          (*print-readably* nil))
      (funcall function))))

(defmacro with-safe-io-syntax ((&key (package :common-lisp)) &body body)
  `(call-with-safe-io-syntax (lambda () ,@body) :package ,package))

(defun safe-read-from-string (string &key (package :common-lisp) (eof-error-p t) eof-value (start 0) end
                                       preserve-whitespace)
  (with-safe-io-syntax (:package package)
    (read-from-string string eof-error-p eof-value :start start :end end :preserve-whitespace preserve-whitespace)))

(defun call-with-input-file (pathname function &key (element-type 'character) (external-format :utf-8)
                                                 (if-does-not-exist :error))
  (with-open-file (stream pathname :element-type element-type :external-format external-format
                                   :if-does-not-exist if-does-not-exist)
    (funcall function stream)))

(defun call-with-output-file (pathname function &key (element-type 'character) (external-format :utf-8)
                                                  (if-exists :error) (if-does-not-exist :create))
  (with-open-file (stream pathname :direction :output :element-type element-type :external-format external-format
                                   :if-exists if-exists :if-does-not-exist if-does-not-exist)
    (funcall function stream)))

(defmacro with-input-file ((variable pathname &rest options) &body body)
  `(call-with-input-file ,pathname (lambda (,variable) ,@body) ,@options))

(defmacro with-output-file ((variable pathname &rest options) &body body)
  `(call-with-output-file ,pathname (lambda (,variable) ,@body) ,@options))

(defun call-with-input (source function)
  (etypecase source
    (null (funcall function *standard-input*))
    ((eql t) (funcall function *terminal-io*))
    (stream (funcall function source))
    (string (with-input-from-string (stream source) (funcall function stream)))
    (pathname (call-with-input-file source function))))

(defun call-with-output (destination function &key (element-type 'character))
  (etypecase destination
    (null (with-output-to-string (stream nil :element-type element-type) (funcall function stream)))
    ((eql t) (funcall function *standard-output*))
    (stream (funcall function destination))
    (string (with-output-to-string (stream destination) (funcall function stream)))
    (pathname (call-with-output-file destination function :element-type element-type))))

(defmacro with-input ((variable &optional (source variable)) &body body)
  `(call-with-input ,source (lambda (,variable) ,@body)))

(defmacro with-output ((variable &optional (destination variable) &rest options) &body body)
  `(call-with-output ,destination (lambda (,variable) ,@body) ,@options))

(defun copy-stream-to-stream (input output &key element-type buffer-size linewise prefix)
  (if linewise
      (loop (multiple-value-bind (line unfinished) (read-line input nil)
              (unless line (return))
              (format output "~@[~A~]~A~:[~%~;~]" prefix line unfinished)))
      (loop with buffer = (make-array (or buffer-size 8192) :element-type (or element-type 'character))
            for end = (read-sequence buffer input)
            while (plusp end)
            do (write-sequence buffer output :end end))))

(defun slurp-stream-string (input &key (element-type 'character) stripped)
  (let ((text (with-output-to-string (output) (copy-stream-to-stream input output :element-type element-type))))
    (if stripped (stripln text) text)))

(defun slurp (reader input count)
  (loop for index from 0
        for item = (if (eql index count) input (funcall reader input nil input))
        until (eq item input)
        collect item))

(defun slurp-stream-lines (input &key count)
  (mapcar (lambda (line) (values (stripln line))) (slurp #'read-line input count)))

(defun slurp-stream-forms (input &key count)
  (slurp #'read input count))

(defun slurp-stream-line (input &key (at 0))
  (access-at (slurp-stream-lines input :count (access-at-count at)) at))

(defun slurp-stream-form (input &key (at 0))
  (access-at (slurp-stream-forms input :count (access-at-count at)) at))

(defun slurp-file (slurper file options &rest arguments)
  (apply #'call-with-input-file file (lambda (stream) (and stream (apply slurper stream arguments)))
         (remove-plist-keys '(:at :count :package) options)))

(defun read-file-string (file &rest options)
  (slurp-file #'slurp-stream-string file options))

(defun read-file-lines (file &rest options &key count &allow-other-keys)
  (slurp-file #'slurp-stream-lines file options :count count))

(defun read-file-forms (file &rest options &key count &allow-other-keys)
  (slurp-file #'slurp-stream-forms file options :count count))

(defun read-file-line (file &rest options &key (at 0) &allow-other-keys)
  (slurp-file #'slurp-stream-line file options :at at))

(defun read-file-form (file &rest options &key (at 0) &allow-other-keys)
  (slurp-file #'slurp-stream-form file options :at at))

(defun safe-read-file-form (file &rest options &key (package :common-lisp) &allow-other-keys)
  (with-safe-io-syntax (:package package) (apply #'read-file-form file options)))

(defun safe-read-file-line (file &rest options)
  (apply #'read-file-line file options))
