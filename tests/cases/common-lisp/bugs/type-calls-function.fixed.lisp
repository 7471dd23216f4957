;; type-calls-function.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun highest-index () 255))

(deftype index () `(integer 0 ,(highest-index)))

(defmacro indexp (n) (typep n 'index))

(format t "~&> ~s~%" (indexp 300))
