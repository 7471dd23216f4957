;; closure-state-set-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (let ((colours '()))
    (defun note-colour (name) (pushnew name colours))
    (defun known-colours () colours)))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (note-colour :red))

(defmacro colour-count () (length (known-colours)))

(format t "~&> ~s~%" (colour-count))
