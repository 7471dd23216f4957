;; macro-only-for-compiler.lisp, repaired.

(eval-when (:compile-toplevel :execute)
  (defmacro squared (form) `(expt ,form 2)))

(defun area (side) (squared side))

(format t "~&> ~s~%" (area 3))
