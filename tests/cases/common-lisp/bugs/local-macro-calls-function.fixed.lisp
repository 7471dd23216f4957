;; local-macro-calls-function.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun twice (n) (* 2 n)))

(defun answer ()
  (macrolet ((doubled (n) (twice n)))
    (doubled 21)))

(format t "~&> ~s~%" (answer))
