;; SHADOW runs only at load time, so the compiler reads the standard's symbol.
;; blame: line 8
;; symbol: LENGTH

(defpackage "RULER" (:use "COMMON-LISP"))
(in-package "RULER")

(shadow "LENGTH")

(format t "~&> ~s~%" (package-name (symbol-package 'length)))
