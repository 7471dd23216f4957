;; The macro's helper is defined at compile time, but the function that it calls
;; is not.
;; blame: line 6
;; symbol: PARENTHESIZE

(defun parenthesize (text) (format nil "(~a)" text))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun caption (name) (parenthesize (string-downcase name))))

(defmacro captioned (name) (caption name))

(format t "~&> ~s~%" (captioned total))
