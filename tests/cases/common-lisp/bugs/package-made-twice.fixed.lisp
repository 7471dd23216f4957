;; package-made-twice.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defpackage "SCRATCH" (:use)))

(format t "~&> ~s~%" (symbol-name 'scratch::item))
