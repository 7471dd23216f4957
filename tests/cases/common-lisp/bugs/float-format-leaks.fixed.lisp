;; float-format-leaks.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf *read-default-float-format* 'double-float))

(format t "~&> ~s~%" (type-of 1.5))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf *read-default-float-format* 'single-float))
