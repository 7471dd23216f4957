;;; Matching, splitting and replacing.
;;; Needs: cl-ppcre
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *text* (format nil "~{~a ~a@~a.org 2024-~a, ~}" (words 8000)))
(defun work ()
  (+ (length (ppcre:all-matches-as-strings "\\w+@\\w+\\.(?:org|com)" *text*))
     (length (ppcre:split "[ ,]+" *text*))
     (length (ppcre:regex-replace-all "(?i)(a|bc)+([d-f])" *text* "\\2\\1"))))
