;; constant-read-by-expander.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defconstant +word-size+ (* 4 (length (list 1 2)))))

(defmacro words (n) (* n +word-size+))

(format t "~&> ~s~%" (words 2))
