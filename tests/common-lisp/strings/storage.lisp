;;; A string behaves the same whether it is short or long, and whatever characters it comes to hold.

(defparameter *lengths* '(1 24 25 33 1024 1025 9000))

(defun dashes (length) (make-string length :initial-element #\-))
(defun last-character (string) (char string (1- (length string))))

(defun failing-lengths (check) (remove-if check *lengths*))

(test "a wide character can be stored"
      (failing-lengths (lambda (n)
                         (let ((s (dashes n)))
                           (setf (schar s (1- n)) #\λ)
                           (and (eql (last-character s) #\λ) (= (count #\- s) (1- n))))))
      nil)
(test "fill, replace and concatenate widen"
      (failing-lengths (lambda (n)
                         (every (lambda (s) (eql (last-character s) #\😀))
                                (list (fill (dashes n) #\😀)
                                      (replace (dashes n) "😀" :start1 (1- n))
                                      (concatenate 'string (dashes n) "😀")
                                      (with-output-to-string (out) (write-string (dashes n) out) (write-char #\😀 out))))))
      nil)
(test "a change of case widens" (last-character (string-upcase (make-string 40 :initial-element #\ÿ))) #\Ÿ)
(test "read-sequence widens"
      (let ((s (dashes 5000)))
        (list (read-sequence s (make-string-input-stream (concatenate 'string (dashes 4500) "λ"))) (char s 4500)))
      (4501 #\λ))
(test "a displaced string sees its target widen"
      (let* ((s (dashes 40)) (view (make-array 2 :element-type 'character :displaced-to s)))
        (setf (char s 1) #\λ)
        (copy-seq view))
      "-λ")
(test "a string that was widened is equal to one that was not, and hashes alike"
      (failing-lengths (lambda (n)
                         (let ((s (fill (fill (dashes n) #\λ) #\-)))
                           (and (equal s (dashes n)) (= (sxhash s) (sxhash (dashes n)))))))
      nil)
(test "strings made one after another share nothing"
      (let ((a (dashes 30)) (b (dashes 30))) (fill a #\a) (list (count #\a a) (count #\a b) (count #\a (subseq b 1))))
      (30 0 0))
(test "replace copes with overlap"
      (failing-lengths (lambda (n)
                         (let ((s (concatenate 'string "ab" (dashes n))))
                           (string= (replace s s :start1 1) "aab" :end1 3))))
      nil)
(test-error "a long base string refuses other characters"
            (setf (char (make-string 40 :element-type 'base-char) 0) #\é) type-error)
(test-error "even in bulk"
            (replace (make-string 40 :element-type 'base-char) (make-string 40 :initial-element #\é)) type-error)
(test "changing the string of a symbol's name changes no other"
      (loop for symbol in '(abc a-name-that-is-longer-than-twenty-four)
            always (loop with name = (copy-seq (symbol-name symbol))
                         for change in (list #'nreverse #'nstring-downcase
                                             (lambda (s) (setf (char s 0) #\λ) s)
                                             (lambda (s) (setf (aref s 0) (code-char 0)) s)
                                             (lambda (s) (fill s #\x))
                                             (lambda (s) (replace s (string symbol) :start1 1))
                                             (lambda (s) (read-sequence s (make-string-input-stream "zz")) s))
                         always (string/= (funcall change (symbol-name symbol)) name)
                         always (string= (symbol-name symbol) name)))
      t)
