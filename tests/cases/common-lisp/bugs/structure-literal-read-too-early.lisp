;; #S needs the structure's constructor, which is defined only at load time.
;; blame: line 5
;; symbol: POINT

(defstruct point x y)
(eval-when (:compile-toplevel :load-toplevel :execute)
  (defmethod make-load-form ((object point) &optional environment)
    (make-load-form-saving-slots object :environment environment)))

(format t "~&> ~s~%" (point-y #S(point :x 3 :y 4)))
