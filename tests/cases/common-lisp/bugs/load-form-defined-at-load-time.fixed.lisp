;; load-form-defined-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defstruct point x y))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defmethod make-load-form ((object point) &optional environment)
    (make-load-form-saving-slots object :environment environment)))

(defmacro origin () (make-point :x 0 :y 0))

(format t "~&> ~s~%" (point-x (origin)))
