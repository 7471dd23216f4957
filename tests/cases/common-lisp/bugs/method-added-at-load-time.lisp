;; The macro calls a generic function whose specific method is added only at load
;; time, so it silently gets the default.
;; blame: line 9
;; symbol: TRANSLATE

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defgeneric translate (object) (:method (object) (list 'quote object))))

(defmethod translate ((object integer)) (* 2 object))

(defmacro translated (object) (translate object))

(format t "~&> ~s~%" (translated 21))
