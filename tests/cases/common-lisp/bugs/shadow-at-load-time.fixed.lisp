;; shadow-at-load-time.lisp, repaired.

(defpackage "RULER" (:use "COMMON-LISP"))
(in-package "RULER")

(eval-when (:compile-toplevel :load-toplevel :execute)
  (shadow "LENGTH"))

(format t "~&> ~s~%" (package-name (symbol-package 'length)))
