;; The macro reads a closure's variable, which is changed only at load time.
;; blame: line 10
;; symbol: NOTE-COLOUR

(eval-when (:compile-toplevel :load-toplevel :execute)
  (let ((colours '()))
    (defun note-colour (name) (pushnew name colours))
    (defun known-colours () colours)))

(note-colour :red)

(defmacro colour-count () (length (known-colours)))

(format t "~&> ~s~%" (colour-count))
