;; structure-made-by-sharp-dot.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defstruct point x y))

(format t "~&> ~s~%" '#.(point-x (make-point :x 3 :y 4)))
