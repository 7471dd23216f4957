;;; Rendering a template for each row of a table.
;;; Needs: cl-mustache
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *rows*
  (coerce (loop for word in (words 1500) for i from 0 collect `((:name . ,word) (:note . "a < b") (:rank . ,i)))
          'vector))
(defun work ()
  (length (mustache:render* "<ul>{{#rows}}<li>{{rank}}: {{name}} ({{note}})</li>{{/rows}}</ul>" `((:rows . ,*rows*)))))
