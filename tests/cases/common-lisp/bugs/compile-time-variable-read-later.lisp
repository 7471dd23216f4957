;; A variable that is defined only for the compiler is read at run time.
;; blame: line 5
;; symbol: *KEYWORDS*

(eval-when (:compile-toplevel :execute)
  (defparameter *keywords* '(:begin :end)))

(defun keyword-count () (length *keywords*))

(format t "~&> ~s~%" (keyword-count))
