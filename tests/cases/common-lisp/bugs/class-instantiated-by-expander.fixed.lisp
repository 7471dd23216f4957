;; class-instantiated-by-expander.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defclass rule () ((weight :initarg :weight))))

(defmacro weight-of (n) (slot-value (make-instance 'rule :weight n) 'weight))

(format t "~&> ~s~%" (weight-of 3))
