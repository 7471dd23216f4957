;; superclass-defined-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defclass node () ((depth :initform 1))))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defclass leaf (node) ()))

(defmacro leaf-depth () (slot-value (make-instance 'leaf) 'depth))

(format t "~&> ~s~%" (leaf-depth))
