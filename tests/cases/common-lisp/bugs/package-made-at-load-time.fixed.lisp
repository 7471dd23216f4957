;; package-made-at-load-time.lisp, repaired.

(defpackage "SCRATCH" (:use))

(format t "~&> ~s~%" (symbol-name 'scratch::item))
