;; The expander of a type calls a function that is defined only at load time.
;; blame: line 5
;; symbol: HIGHEST-INDEX

(defun highest-index () 255)

(deftype index () `(integer 0 ,(highest-index)))

(defmacro indexp (n) (typep n 'index))

(format t "~&> ~s~%" (indexp 300))
