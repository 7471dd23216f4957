;; structure-literal-read-too-early.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defstruct point x y))
(eval-when (:compile-toplevel :load-toplevel :execute)
  (defmethod make-load-form ((object point) &optional environment)
    (make-load-form-saving-slots object :environment environment)))

(format t "~&> ~s~%" (point-y #S(point :x 3 :y 4)))
