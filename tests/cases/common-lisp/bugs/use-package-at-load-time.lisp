;; USE-PACKAGE runs only at load time, so the compiler reads another symbol.
;; blame: line 10
;; symbol: AREA

(defpackage "GEOMETRY" (:use "COMMON-LISP") (:export "AREA"))
(defpackage "REPORT" (:use "COMMON-LISP"))
(defun geometry:area (side) (* side side))
(in-package "REPORT")

(use-package "GEOMETRY")

(format t "~&> ~s~%" (area 3))
