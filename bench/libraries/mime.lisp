;;; Parsing a form that was posted in many parts.
;;; Needs: rfc2388
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *body*
  (with-output-to-string (out)
    (flet ((line (&rest arguments) (format out "~?~c~%" (first arguments) (rest arguments) #\Return)))
      (dolist (word (words 500))
        (line "--boundary")
        (line "Content-Disposition: form-data; name=\"~a\"" word)
        (line "Content-Type: text/plain; charset=utf-8")
        (line "")
        (line "~{~a ~}" (make-list 20 :initial-element word)))
      (line "--boundary--"))))
(defun work ()
  (loop for (contents headers) in (rfc2388:parse-mime *body* "boundary")
        sum (+ (length contents) (length headers))))
