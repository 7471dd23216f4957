;; eval-when-missing-compile-toplevel.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun twice (n) (* 2 n)))

(defmacro doubled (n) (twice n))

(format t "~&> ~s~%" (doubled 21))
