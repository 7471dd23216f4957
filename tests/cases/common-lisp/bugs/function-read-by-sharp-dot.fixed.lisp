;; function-read-by-sharp-dot.lisp, repaired.

(defparameter *test* #'evenp)

(format t "~&> ~s~%" (funcall *test* 2))
