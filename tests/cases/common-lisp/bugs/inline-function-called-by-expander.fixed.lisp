;; inline-function-called-by-expander.lisp, repaired.

(declaim (inline twice))
(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun twice (n) (* 2 n)))

(defmacro doubled (n) (twice n))

(format t "~&> ~s~%" (doubled 21))
