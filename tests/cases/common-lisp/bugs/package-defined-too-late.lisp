;; A symbol is read before its package is defined.
;; blame: line 7
;; symbol: GEOMETRY

(defun default-shape () 'geometry:circle)

(defpackage "GEOMETRY" (:use) (:export "CIRCLE"))

(format t "~&> ~s~%" (symbol-name (default-shape)))
