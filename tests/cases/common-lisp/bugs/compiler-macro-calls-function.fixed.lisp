;; compiler-macro-calls-function.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun fold-square (n) (* n n)))

(defun square (n) (* n n))
(define-compiler-macro square (&whole form n)
  (if (numberp n) (fold-square n) form))

(defun nine () (square 3))

(format t "~&> ~s~%" (nine))
