;; The current package is set only at load time, so the compiler reads the rest
;; in the old one.
;; blame: line 8
;; symbol: *PACKAGE*

(defpackage "GEOMETRY" (:use "COMMON-LISP"))

(setf *package* (find-package "GEOMETRY"))

(format t "~&> ~s~%" (package-name (symbol-package 'area)))
