;;; Parsing JSON, and writing it out again.
;;; Needs: yason
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *text*
  (format nil "[~{{\"name\": \"~a\", \"tags\": [\"~a\", \"~a\"], \"size\": 1234, \"share\": 0.25}~^, ~}]" (words 3000)))
(defun work ()
  (let ((records (yason:parse *text*)))
    (dolist (record records) (remhash "share" record))
    (length (with-output-to-string (out) (yason:encode records out)))))
