;; use-package-at-load-time.lisp, repaired.

(defpackage "GEOMETRY" (:use "COMMON-LISP") (:export "AREA"))
(defpackage "REPORT" (:use "COMMON-LISP"))
(defun geometry:area (side) (* side side))
(in-package "REPORT")

(eval-when (:compile-toplevel :load-toplevel :execute)
  (use-package "GEOMETRY"))

(format t "~&> ~s~%" (area 3))
