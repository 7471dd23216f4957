;;; Arithmetic on 64-bit words, which are too wide for a fixnum here.
(defun work ()
  (let ((state 88172645463325252))
    (declare (type (unsigned-byte 64) state))
    (dotimes (i 100000 state)
      (setf state (logxor state (ldb (byte 64 0) (ash state 13)))
            state (logxor state (ash state -7))
            state (logxor state (ldb (byte 64 0) (ash state 17)))))))
