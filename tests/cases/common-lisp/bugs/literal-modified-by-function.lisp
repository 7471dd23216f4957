;; The function keeps its count in a quoted list.
;; blame: line 5
;; symbol: COUNT-CALLS

(defun count-calls ()
  (let ((count '(0)))
    (incf (first count))))

(format t "~&> ~s~%" (list (count-calls) (count-calls)))
