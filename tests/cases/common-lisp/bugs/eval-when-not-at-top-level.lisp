;; The EVAL-WHEN is inside a LET, where only :EXECUTE counts.
;; blame: line 5
;; symbol: TWICE

(let ((factor 2))
  (eval-when (:compile-toplevel :load-toplevel :execute)
    (defun twice (n) (* factor n))))

(defmacro doubled (n) (twice n))

(format t "~&> ~s~%" (doubled 21))
