;; compile-time-variable-read-later.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defparameter *keywords* '(:begin :end)))

(defun keyword-count () (length *keywords*))

(format t "~&> ~s~%" (keyword-count))
