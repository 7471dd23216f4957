;;;; Printing, copying, and evaluating what a stream holds.
(in-package :uiop)

(defmacro with-null-input ((variable &key &allow-other-keys) &body body)
  `(with-open-stream (,variable (make-concatenated-stream)) ,@body))

(defmacro with-null-output ((variable &key &allow-other-keys) &body body)
  `(with-open-stream (,variable (make-broadcast-stream)) ,@body))

(defun call-with-null-input (function &key &allow-other-keys)
  (with-null-input (stream) (funcall function stream)))

(defun call-with-null-output (function &key &allow-other-keys)
  (with-null-output (stream) (funcall function stream)))

(defun null-device-pathname ()
  (parse-native-namestring (if (os-windows-p) "NUL" "/dev/null")))

(defun setup-stdin () (setf *stdin* (situ-system::%host-stream :input)))
(defun setup-stdout () (setf *stdout* (situ-system::%host-stream :output)))
(defun setup-stderr () (setf *stderr* (situ-system::%host-stream :error)))

(defun underlying-stream (stream)
  (if (typep stream 'synonym-stream) (underlying-stream (symbol-value (synonym-stream-symbol stream))) stream))

(defun file-stream-p (object)
  (typep object 'file-stream))

(defun file-or-synonym-stream-p (object)
  (file-stream-p (underlying-stream object)))

(defun input-string (&optional input)
  (if (stringp input) input (with-input (input) (slurp-stream-string input))))

(defun output-string (string &optional output)
  (if output (with-output (output) (princ string output)) string))

(defun concatenate-files (inputs output)
  (with-output-file (out output :element-type '(unsigned-byte 8) :if-exists :supersede)
    (dolist (input inputs)
      (with-input-file (in input :element-type '(unsigned-byte 8))
        (copy-stream-to-stream in out :element-type '(unsigned-byte 8))))))

(defun copy-file (input output)
  (concatenate-files (list input) output))

(defun load-from-string (string)
  (with-input-from-string (stream string) (load stream)))

(defun eval-input (input)
  (with-input (input)
    (loop with results = '()
          for form = (read input nil input)
          until (eq form input)
          do (setf results (multiple-value-list (eval form)))
          finally (return (values-list results)))))

(defun eval-thunk (thunk)
  (typecase thunk
    (string (eval-input thunk))
    ((or cons symbol) (if (and (symbolp thunk) (not (boundp thunk))) (funcall thunk) (eval thunk)))
    (t (call-function thunk))))

(defun standard-eval-thunk (thunk &key (package :common-lisp))
  (with-safe-io-syntax (:package package)
    (let ((*read-eval* t)) (eval-thunk thunk))))

(defun finish-outputs (&rest streams)
  (mapc #'finish-output (list* *standard-output* *error-output* *trace-output* streams))
  (values))

(defun format! (stream control &rest arguments)
  (prog1 (apply #'format stream control arguments)
    (if (streamp stream) (finish-outputs stream) (finish-outputs))))

(defun safe-format! (stream control &rest arguments)
  (with-safe-io-syntax () (ignore-errors (apply #'format! stream control arguments))))

(defun println (object &optional (stream *standard-output*))
  (format! stream "~A~%" object)
  (values))

(defun writeln (object &rest options &key (stream *standard-output*) &allow-other-keys)
  (apply #'write object options)
  (format! stream "~%")
  (values))
