(defmacro twice (form) `(progn ,form ,form))

(macrolet ((greet (whom) `(format t "Hello, ~a!~%" ,whom)))
  (symbol-macrolet ((world "world"))
    (eval-when (:compile-toplevel) (greet "compiler"))
    (twice (greet world))))
