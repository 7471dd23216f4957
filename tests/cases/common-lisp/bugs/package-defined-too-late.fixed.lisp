;; package-defined-too-late.lisp, repaired.

(defpackage "GEOMETRY" (:use) (:export "CIRCLE"))

(defun default-shape () 'geometry:circle)

(format t "~&> ~s~%" (symbol-name (default-shape)))
