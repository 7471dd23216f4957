;;; Streams read and write a string in place, wherever its characters are kept.

(defun view (string start end)
  (make-array (- end start) :element-type 'character :displaced-to (copy-seq string) :displaced-index-offset start))

(defparameter *view* (view (format nil "xx 12~%-34 yy") 2 10))

(test "lines of a displaced string"
      (with-input-from-string (in *view*) (loop repeat 3 collect (multiple-value-list (read-line in nil :end))))
      ((" 12" nil) ("-34 " t) (:end t)))
(test "its indices are its own"
      (let (index)
        (with-input-from-string (in *view* :index index :start 1) (read-line in))
        (list index
              (multiple-value-list (read-from-string *view* t nil :start 4))
              (multiple-value-list (parse-integer *view* :start 3))
              (multiple-value-list (parse-integer *view* :junk-allowed t))))
      (4 (-34 8) (-34 8) (12 3)))
(test "a part of it is written"
      (with-output-to-string (out) (write-string *view* out :start 1 :end 3) (write-sequence *view* out :start 4))
      "12-34 ")
(test "it is the same key as a simple string"
      (loop for test in '(equal equalp)
            collect (let ((table (make-hash-table :test test)))
                      (setf (gethash (view "..abc." 2 5) table) t)
                      (list (gethash "abc" table) (gethash "ABC" table) (gethash (vector #\a #\B #\c) table))))
      ((t nil nil) (t t t)))
(test "a string with a fill pointer grows as it is written to"
      (let ((string (make-array 1 :element-type 'character :fill-pointer 0 :adjustable t)))
        (format string "~A-~A" "a longer text than there is room for" "λ")
        (subseq string 32))
      " for-λ")
(test "the column is known whenever it is asked for"
      (with-output-to-string (out)
        (format out "ab~%c") (format out "~3Td") (write-string (format nil "e~%") out) (fresh-line out) (format out "~2Tf"))
      "ab
c  de
  f")
(test "a control string that has changed is read again"
      (let ((control (copy-seq "~A.")))
        (list (format nil control "a") (progn (setf (char control 1) #\S) (format nil control "a")) (format nil (copy-seq "~A.") "a")))
      ("a." "\"a\"." "a."))
