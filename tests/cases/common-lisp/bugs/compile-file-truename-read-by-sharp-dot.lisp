;; The file takes its name from the compiler, so the source does not load.
;; blame: line 5
;; symbol: *COMPILE-FILE-TRUENAME*

(defparameter *type* #.(pathname-type *compile-file-truename*))

(format t "~&> ~s~%" *type*)
