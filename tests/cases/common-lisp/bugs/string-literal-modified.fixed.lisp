;; string-literal-modified.lisp, repaired.

(defparameter *buffer* (copy-seq "...."))

(setf (char *buffer* 0) #\x)

(format t "~&> ~s~%" *buffer*)
