;; The literal's MAKE-LOAD-FORM method is defined only at load time.
;; blame: line 8
;; symbol: MAKE-LOAD-FORM

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defstruct point x y))

(defmethod make-load-form ((object point) &optional environment)
  (make-load-form-saving-slots object :environment environment))

(defmacro origin () (make-point :x 0 :y 0))

(format t "~&> ~s~%" (point-x (origin)))
