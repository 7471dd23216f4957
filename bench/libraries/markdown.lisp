;;; Markdown to HTML.
;;; Needs: cl-markdown
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *text*
  (format nil "~{## ~a~2%Some *~a* and **~a** text, with `code` and [a link](http://example.org/).~2%* ~a~%* two~2%~}"
          (words 200)))
(defun work () (length (nth-value 1 (cl-markdown:markdown *text* :stream nil))))
