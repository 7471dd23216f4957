;; declared-type-calls-function.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun highest-index () 255))

(deftype index () `(integer 0 ,(highest-index)))

(defun next (n)
  (declare (type index n))
  (1+ n))

(format t "~&> ~s~%" (next 3))
