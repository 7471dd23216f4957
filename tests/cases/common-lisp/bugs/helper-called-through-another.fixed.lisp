;; helper-called-through-another.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun parenthesize (text) (format nil "(~a)" text)))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun caption (name) (parenthesize (string-downcase name))))

(defmacro captioned (name) (caption name))

(format t "~&> ~s~%" (captioned total))
