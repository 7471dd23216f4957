;; method-added-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defgeneric translate (object) (:method (object) (list 'quote object))))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defmethod translate ((object integer)) (* 2 object)))

(defmacro translated (object) (translate object))

(format t "~&> ~s~%" (translated 21))
