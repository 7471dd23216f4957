;; The macro's class is defined at compile time, but its superclass is not.
;; blame: line 5
;; symbol: NODE

(defclass node () ((depth :initform 1)))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defclass leaf (node) ()))

(defmacro leaf-depth () (slot-value (make-instance 'leaf) 'depth))

(format t "~&> ~s~%" (leaf-depth))
