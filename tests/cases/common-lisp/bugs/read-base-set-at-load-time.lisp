;; The base is set only at load time, so the compiler silently reads other
;; numbers.
;; blame: line 6
;; symbol: *READ-BASE*

(setf *read-base* 8)
(defparameter *mode* 644)
(setf *read-base* 10.)

(format t "~&> ~s~%" *mode*)
