;; The macro is defined inside the LET that uses it, which is compiled as a
;; whole.
;; blame: line 6
;; symbol: SQUARED

(let ((side 3))
  (defmacro squared (form) `(expt ,form 2))
  (defun area () (squared side)))

(format t "~&> ~s~%" (area))
