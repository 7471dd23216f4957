;; The setf expander calls a function that is defined only at load time.
;; blame: line 5
;; symbol: STORE-FORM

(defun store-form (cell value) `(setf (car ,cell) ,value))

(defsetf head (cell) (value) (store-form cell value))

(format t "~&> ~s~%" (let ((cell (list 1))) (setf (head cell) 2) cell))
