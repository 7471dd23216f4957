;;; Parsing XML into a DOM, walking that, and writing it out again.
;;; Needs: cxml
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *octets*
  (map '(vector (unsigned-byte 8)) #'char-code
       (format nil "<shelf>~{<book id=\"~a\"><title>~a &amp; more</title><by>~a</by></book>~%~}</shelf>" (words 1500))))
(defun size (node) (1+ (reduce #'+ (dom:child-nodes node) :key #'size)))
(defun work ()
  (let ((document (cxml:parse *octets* (cxml-dom:make-dom-builder))))
    (+ (size document) (length (dom:map-document (cxml:make-octet-vector-sink) document)))))
