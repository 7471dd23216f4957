;; compile-file-truename-read-at-load-time.lisp, repaired.

(defparameter *source* #.(or *compile-file-truename* *load-truename*))

(format t "~&> ~s~%" (and *source* t))
