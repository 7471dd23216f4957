;;; Parsing, decoding and writing URIs.
;;; Needs: quri
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *uris*
  (loop for (host path key) on (words 2000) while key
        collect (format nil "https://~a.example.org:8080/~a/index.html?~a=x%20y&page=2#top" host path key)))
(defun work ()
  (loop for text in *uris*
        for uri = (quri:uri text)
        sum (length (quri:url-encode-params (quri:uri-query-params uri)))
        sum (length (quri:render-uri uri))))
