;; The macro is defined only for the compiler, so the source does not load.
;; blame: line 5
;; symbol: SQUARED

(eval-when (:compile-toplevel)
  (defmacro squared (form) `(expt ,form 2)))

(defun area (side) (squared side))

(format t "~&> ~s~%" (area 3))
