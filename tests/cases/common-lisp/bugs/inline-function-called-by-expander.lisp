;; The macro calls a function that is defined only at load time, which works only
;; if the call is inlined.
;; blame: line 7
;; symbol: TWICE

(declaim (inline twice))
(defun twice (n) (* 2 n))

(defmacro doubled (n) (twice n))

(format t "~&> ~s~%" (doubled 21))
