;; setf-expander-calls-function.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun store-form (cell value) `(setf (car ,cell) ,value)))

(defsetf head (cell) (value) (store-form cell value))

(format t "~&> ~s~%" (let ((cell (list 1))) (setf (head cell) 2) cell))
