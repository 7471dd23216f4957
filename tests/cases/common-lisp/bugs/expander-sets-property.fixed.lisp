;; expander-sets-property.lisp, repaired.

(defmacro define-colour (name colour)
  `(setf (get ',name 'colour) ,colour))

(define-colour apple :red)

(format t "~&> ~s~%" (get 'apple 'colour))
