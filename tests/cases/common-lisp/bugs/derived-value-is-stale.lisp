;; A value that the macro reads is computed at compile time, from a variable that
;; is set only at load time.
;; blame: line 9
;; symbol: *WIDTH*

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *width* 8))

(setf *width* 16)

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defparameter *mask* (1- (expt 2 *width*))))

(defmacro masked (n) `(logand ,n ,*mask*))

(format t "~&> ~s~%" (masked 1000))
