;; read-base-set-at-load-time.lisp, repaired.

(defparameter *mode* #o644)

(format t "~&> ~s~%" *mode*)
