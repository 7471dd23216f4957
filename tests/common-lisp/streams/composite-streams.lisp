;;; String streams, and streams that are made of others.

(defun from (string) (make-string-input-stream string))

(test "lines" (let ((s (from (format nil "a~%b")))) (loop repeat 3 collect (multiple-value-list (read-line s nil :eof)))) (("a" nil) ("b" t) (:eof t)))
(test-error "the end of the input" (read-char (from "")) end-of-file)
(test "peeking" (let ((s (from "  ab;c"))) (list (peek-char t s) (peek-char #\; s) (read-char s) (listen s))) (#\a #\; #\; t))
(test ":index" (let (i) (with-input-from-string (s "abcd" :start 1 :index i) (read-char s)) i) 2)
(test "fresh-line" (length (with-output-to-string (s) (fresh-line s) (write-char #\a s) (fresh-line s) (fresh-line s))) 2)
(test "taking the string empties the stream"
      (let ((s (make-string-output-stream))) (write-string "abc" s :start 1) (list (get-output-stream-string s) (get-output-stream-string s)))
      ("bc" ""))
(test "output to a string with a fill pointer"
      (let ((string (make-array 1 :element-type 'character :fill-pointer 0 :adjustable t)))
        (list (with-output-to-string (s string) (write-string "abc" s) 1) string))
      (1 "abc"))
(test "read-sequence into a list" (let ((x (list 0 0 0 0))) (list (read-sequence x (from "ab") :start 1) x)) (3 (0 #\a #\b 0)))
(test-error "bad bounds" (write-string "a" (make-broadcast-stream) :end 2) type-error)

(test "broadcasting"
      (let ((a (make-string-output-stream))) (list (with-output-to-string (b) (write-string "x" (make-broadcast-stream a b))) (get-output-stream-string a)))
      ("x" "x"))
(test-error "a component needs the right direction" (make-broadcast-stream (from "")) type-error)
(test "concatenation" (read-line (make-concatenated-stream (from "a") (from "") (from "b"))) "ab" t)
(test "a character is echoed once, and not by peeking"
      (with-output-to-string (out)
        (let ((s (make-echo-stream (from "abc") out))) (unread-char (read-char s) s) (read-char s) (read-char s) (peek-char nil s)))
      "ab")
(defvar *target*)
(test "a synonym follows its variable"
      (let ((s (make-synonym-stream '*target*))) (list (with-output-to-string (*target*) (write-char #\a s)) (let ((*target* (from "b"))) (read-char s))))
      ("a" #\b))
(test "closing a composite stream leaves its parts open"
      (let ((in (from "a"))) (close (make-two-way-stream in (make-broadcast-stream))) (open-stream-p in))
      t)
(test "a question is repeated until it is answered"
      (let ((*query-io* (make-two-way-stream (from (format nil "what~%Y~%y~%no~%")) (make-broadcast-stream)))) (list (y-or-n-p "Go ~A?" 1) (yes-or-no-p)))
      (t nil))
