;; The macro puts a property while it expands, and run-time code reads it.
;; blame: line 5
;; symbol: APPLE

(defmacro define-colour (name colour)
  (setf (get name 'colour) colour)
  `',name)

(define-colour apple :red)

(format t "~&> ~s~%" (get 'apple 'colour))
