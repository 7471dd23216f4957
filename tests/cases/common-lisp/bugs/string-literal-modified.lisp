;; A literal string is used as a buffer.
;; blame: line 5
;; symbol: *BUFFER*

(defparameter *buffer* "....")

(setf (char *buffer* 0) #\x)

(format t "~&> ~s~%" *buffer*)
