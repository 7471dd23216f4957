;; table-filled-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *units* (make-hash-table)))

(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf (gethash :kilometre *units*) 1000))
(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf (gethash :mile *units*) 1609))

(defmacro metres (n unit) (* n (gethash unit *units* 1)))

(format t "~&> ~s~%" (metres 2 :mile))
