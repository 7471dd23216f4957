;; The place is defined after its use, so the use is compiled as a call to a setf
;; function.
;; blame: line 8
;; symbol: HEAD

(defun clear (cell) (setf (head cell) 0) cell)

(defsetf head (cell) (value) `(setf (car ,cell) ,value))

(format t "~&> ~s~%" (clear (list 1)))
