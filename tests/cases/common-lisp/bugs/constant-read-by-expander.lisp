;; The macro reads a constant, which need not have a value at compile time.
;; blame: line 5
;; symbol: +WORD-SIZE+

(defconstant +word-size+ (* 4 (length (list 1 2))))

(defmacro words (n) (* n +word-size+))

(format t "~&> ~s~%" (words 2))
