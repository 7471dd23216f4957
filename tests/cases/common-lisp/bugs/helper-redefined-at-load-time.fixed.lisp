;; helper-redefined-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (declaim (notinline prefix))
  (setf (fdefinition 'prefix) (lambda () "old")))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun prefix () "new"))

(defmacro prefixed (text) (concatenate 'string (prefix) text))

(format t "~&> ~s~%" (prefixed "-name"))
