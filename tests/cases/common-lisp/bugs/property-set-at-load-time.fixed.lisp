;; property-set-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf (get 'jump 'opcode) 7))

(defmacro opcode (name) (get name 'opcode 0))

(format t "~&> ~s~%" (opcode jump))
