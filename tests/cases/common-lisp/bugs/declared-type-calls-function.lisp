;; A declaration names a type whose expander calls a function that is defined
;; only at load time.
;; blame: line 6
;; symbol: HIGHEST-INDEX

(defun highest-index () 255)

(deftype index () `(integer 0 ,(highest-index)))

(defun next (n)
  (declare (type index n))
  (1+ n))

(format t "~&> ~s~%" (next 3))
