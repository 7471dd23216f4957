;;; Writing rows with quoted fields as CSV, and reading them back.
;;; Needs: cl-csv
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *rows*
  (loop for word in (words 1000) for i from 0 collect (list i word (format nil "~a, \"~a\"" word word) (* i 37))))
(defun work ()
  (let ((text (with-output-to-string (out) (cl-csv:write-csv *rows* :stream out))))
    (loop for row in (cl-csv:read-csv text) sum (reduce #'+ row :key #'length))))
