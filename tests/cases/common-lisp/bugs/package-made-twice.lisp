;; MAKE-PACKAGE runs at compile time, and fails when the same image loads the
;; compiled file.
;; blame: line 6
;; symbol: SCRATCH

(eval-when (:compile-toplevel :load-toplevel :execute)
  (make-package "SCRATCH" :use '()))

(format t "~&> ~s~%" (symbol-name 'scratch::item))
