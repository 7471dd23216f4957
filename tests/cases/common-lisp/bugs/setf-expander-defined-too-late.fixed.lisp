;; setf-expander-defined-too-late.lisp, repaired.

(defsetf head (cell) (value) `(setf (car ,cell) ,value))

(defun clear (cell) (setf (head cell) 0) cell)

(format t "~&> ~s~%" (clear (list 1)))
