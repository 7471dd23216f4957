;; The macro exports a name while it expands, so the compiled file does not.
;; blame: line 8
;; symbol: AREA

(defpackage "GEOMETRY" (:use "COMMON-LISP"))
(in-package "GEOMETRY")

(defmacro define-public (name parameters &body body)
  (export name)
  `(defun ,name ,parameters ,@body))

(define-public area (side) (* side side))

(format t "~&> ~s~%" (nth-value 1 (find-symbol "AREA")))
