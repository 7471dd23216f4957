;; The compiler macro calls a function that is defined only at load time.
;; blame: line 5
;; symbol: FOLD-SQUARE

(defun fold-square (n) (* n n))

(defun square (n) (* n n))
(define-compiler-macro square (&whole form n)
  (if (numberp n) (fold-square n) form))

(defun nine () (square 3))

(format t "~&> ~s~%" (nine))
