;; derived-value-is-stale.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *width* 8))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf *width* 16))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defparameter *mask* (1- (expt 2 *width*))))

(defmacro masked (n) `(logand ,n ,*mask*))

(format t "~&> ~s~%" (masked 1000))
