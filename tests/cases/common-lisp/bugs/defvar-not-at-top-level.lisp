;; The DEFVAR is inside a LET, so the compiler does not learn that the variable
;; is special.
;; blame: line 6
;; symbol: *LIMIT*

(let ((default 10))
  (defvar *limit* default))

(defun limit () (symbol-value '*limit*))
(defun tight () (let ((*limit* 1)) (list *limit* (limit))))

(format t "~&> ~s~%" (tight))
