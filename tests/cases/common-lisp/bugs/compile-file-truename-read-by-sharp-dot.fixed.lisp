;; compile-file-truename-read-by-sharp-dot.lisp, repaired.

(defparameter *type* #.(pathname-type (or *compile-file-truename* *load-truename*)))

(format t "~&> ~s~%" *type*)
