;; The macro makes an instance of a class that is defined only at load time.
;; blame: line 5
;; symbol: RULE

(defclass rule () ((weight :initarg :weight)))

(defmacro weight-of (n) (slot-value (make-instance 'rule :weight n) 'weight))

(format t "~&> ~s~%" (weight-of 3))
