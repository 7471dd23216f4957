;; expander-fills-table.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *handlers* (make-hash-table)))

(defmacro define-handler (event text)
  `(setf (gethash ,event *handlers*) ,text))

(define-handler :click "clicked")

(defun handle (event) (gethash event *handlers*))

(format t "~&> ~s~%" :loaded)
