;; symbol-macro-defined-too-late.lisp, repaired.

(define-symbol-macro origin (list 0 0))

(defun start () origin)

(format t "~&> ~s~%" (start))
