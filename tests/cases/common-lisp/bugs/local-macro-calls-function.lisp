;; A local macro calls a function that is defined only at load time.
;; blame: line 5
;; symbol: TWICE

(defun twice (n) (* 2 n))

(defun answer ()
  (macrolet ((doubled (n) (twice n)))
    (doubled 21)))

(format t "~&> ~s~%" (answer))
