;; The EVAL-WHEN leaves out :COMPILE-TOPLEVEL, and a macro calls the function.
;; blame: line 5
;; symbol: TWICE

(eval-when (:load-toplevel :execute)
  (defun twice (n) (* 2 n)))

(defmacro doubled (n) (twice n))

(format t "~&> ~s~%" (doubled 21))
