;; eval-when-not-at-top-level.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (let ((factor 2))
    (defun twice (n) (* factor n))))

(defmacro doubled (n) (twice n))

(format t "~&> ~s~%" (doubled 21))
