;; A string constant is read from the source and then from the compiled file, and
;; the two are not EQL.
;; blame: line 6
;; symbol: +GREETING+

(defconstant +greeting+ "hello")

(format t "~&> ~s~%" +greeting+)
