;; defvar-not-at-top-level.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (let ((default 10))
    (defvar *limit* default)))

(defun limit () (symbol-value '*limit*))
(defun tight () (let ((*limit* 1)) (list *limit* (limit))))

(format t "~&> ~s~%" (tight))
