;; The macro fills a table while it expands, so the table is empty when the
;; compiled file is loaded.
;; blame: line 9
;; symbol: *HANDLERS*

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *handlers* (make-hash-table)))

(defmacro define-handler (event text)
  (setf (gethash event *handlers*) text)
  `',event)

(define-handler :click "clicked")

(defun handle (event) (gethash event *handlers*))

(format t "~&> ~s~%" :loaded)
