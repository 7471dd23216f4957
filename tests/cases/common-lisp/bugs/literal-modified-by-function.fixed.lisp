;; literal-modified-by-function.lisp, repaired.

(defun count-calls ()
  (let ((count (load-time-value (list 0))))
    (incf (first count))))

(format t "~&> ~s~%" (list (count-calls) (count-calls)))
