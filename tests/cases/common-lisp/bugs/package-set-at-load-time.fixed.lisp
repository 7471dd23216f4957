;; package-set-at-load-time.lisp, repaired.

(defpackage "GEOMETRY" (:use "COMMON-LISP"))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf *package* (find-package "GEOMETRY")))

(format t "~&> ~s~%" (package-name (symbol-package 'area)))
