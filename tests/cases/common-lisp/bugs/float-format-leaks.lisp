;; The file changes how floats are read, and does not change it back.
;; blame: line 5
;; symbol: *READ-DEFAULT-FLOAT-FORMAT*

(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf *read-default-float-format* 'double-float))

(format t "~&> ~s~%" (type-of 1.5))
