;;; Opening, reading and writing files.

(defun save (name text &rest options)
  (with-open-stream (s (apply #'open name :direction :output (append options '(:if-exists :supersede)))) (write-string text s)))
(defun contents (name &rest options) (with-open-stream (s (apply #'open name options)) (values (read-line s nil ""))))
(defun octets (name) (with-open-file (s name :element-type '(unsigned-byte 8)) (loop for b = (read-byte s nil) while b collect b)))
(defun save-octets (name octets)
  (with-open-file (s name :direction :output :if-exists :supersede :element-type '(unsigned-byte 8)) (write-sequence octets s)))
(defun text (&rest codes) (map 'string #'code-char codes))
(defun codes (text) (map 'list #'char-code text))

(test "a superseded file is replaced when the stream is closed"
      (progn (save "/a" "old")
             (list (with-open-file (s "/a" :direction :output :if-exists :supersede) (write-string "new" s) (finish-output s) (contents "/a"))
                   (contents "/a")))
      ("old" "new"))
(test "an abort keeps the old file and leaves nothing behind"
      (loop for action in '(:supersede :rename :rename-and-delete :new-version)
            do (save (ensure-directories-exist "/abort/a") "old")
               (block nil (with-open-file (s "/abort/a" :direction :output :if-exists action) (write-string "new" s) (return)))
            collect (list (contents "/abort/a") (length (directory "/abort/*.*"))))
      (("old" 1) ("old" 1) ("old" 1) ("old" 1)))
(test "an abort removes a new file" (progn (close (open "/new" :direction :output) :abort t) (probe-file "/new")) nil)
(test ":rename keeps a backup" (progn (save "/r" "old") (save "/r" "new" :if-exists :rename) (contents "/r.bak")) "old")
(test ":append and :overwrite"
      (progn (save "/a" "abc") (save "/a" "de" :if-exists :append) (save "/a" "X" :if-exists :overwrite) (contents "/a"))
      "Xbcde")
(test "two appenders do not write over each other"
      (progn (save "/log" "")
             (with-open-file (a "/log" :direction :output :if-exists :append) (write-string "a" a) (save "/log" "b" :if-exists :append))
             (contents "/log"))
      "ba")
(test-error "an existing file is not replaced unasked" (open "/a" :direction :output) file-error)
(test-error "a missing file" (open "/none") file-error)
(test-error "a missing directory" (open "/none/a" :direction :output) file-error)
(test-error "a directory" (open "/abort") file-error)
(test-error "an unknown direction" (open "/a" :direction :sideways) type-error)
(test-error "a closed stream" (read-char (with-open-file (s "/a") s)) stream-error)
(test "NIL in place of an error" (list (open "/a" :direction :output :if-exists nil) (open "/none" :if-does-not-exist nil)) (nil nil))
(test "reading and writing one stream"
      (with-open-file (s "/io" :direction :io)
        (write-string "abcd" s) (file-position s 1)
        (list (read-char s) (write-char #\X s) (file-position s) (file-length s) (file-position s :start) (read-line s)))
      (#\b #\X 3 4 t "abXd"))

(test "encodings"
      (loop for format in '(:utf-8 :utf-16le :utf-16be :utf-16)
            do (save "/e" (text 233 #x1F600) :external-format format)
            collect (list (octets "/e") (codes (contents "/e" :external-format format))))
      (((195 169 240 159 152 128) (233 #x1F600)) ((233 0 61 216 0 222) (233 #x1F600))
       ((0 233 216 61 222 0) (233 #x1F600)) ((254 255 0 233 216 61 222 0) (233 #x1F600))))
(test "a byte order mark is obeyed" (progn (save-octets "/e" '(255 254 65 0)) (contents "/e" :external-format :utf-16)) "A")
(test "Latin-1" (progn (save "/e" (text 233) :external-format :latin-1) (octets "/e")) (233))
(test-error "a character that cannot be encoded" (save "/e" (text 233) :external-format :ascii) stream-error)
(test-error "an overlong encoding" (progn (save-octets "/e" '(224 128 128)) (contents "/e")) stream-error)
(test "a replacement" (progn (save-octets "/e" '(97 195 98)) (contents "/e" :external-format '(:utf-8 :replacement #\?))) "a?b")
(test "peeking at wide characters across buffers"
      (progn (save "/big" (make-string 30000 :initial-element (code-char #x20AC)))
             (with-open-file (s "/big") (list (loop while (peek-char nil s nil) count (= (char-code (read-char s)) #x20AC)) (file-position s))))
      (30000 90000))

(test "bytes of any width"
      (loop for (type . bytes) in '(((signed-byte 8) -128 127) ((signed-byte 48) -140737488355328 -1) ((unsigned-byte 64) 18446744073709551615 1)
                                    ((signed-byte 100) -5 633825300114114700748351602687))
            do (with-open-file (s "/b" :direction :output :if-exists :supersede :element-type type) (write-sequence bytes s))
            always (with-open-file (s "/b" :element-type type) (equal (list (file-length s) (read-byte s) (read-byte s)) (cons 2 bytes))))
      t)
(test "element types are upgraded to whole octets" (with-open-file (s "/b" :element-type '(integer -1 200)) (stream-element-type s)) (signed-byte 16))
(test-error "a byte out of range" (save-octets "/b" '(256)) type-error)
(test-error "characters from a binary stream" (contents "/b" :element-type '(unsigned-byte 8)) stream-error)
(test "octet vectors larger than the buffer"
      (let ((out (make-array 100000 :element-type '(unsigned-byte 8))) (in (make-array 100001 :element-type '(unsigned-byte 8))))
        (dotimes (i 100000) (setf (aref out i) (mod i 251)))
        (save-octets "/b" out)
        (with-open-file (s "/b" :element-type '(unsigned-byte 8)) (list (read-sequence in s) (mismatch in out))))
      (100000 100000))
(test "an error about a stream names its file"
      (handler-case (with-open-file (s "/log") (loop (read-char s))) (end-of-file (e) (integerp (search "/log" (princ-to-string e)))))
      t)
(test "long strings of mixed widths go out and come back whole"
      (let ((out (make-string 100000 :initial-element #\a)) (in (make-string 100001)))
        (loop for i from 0 below 100000 by 4999 do (setf (char out i) (code-char (+ 200 i i i i i i))))
        (save "/mixed" out)
        (with-open-file (s "/mixed") (list (read-sequence in s) (mismatch in out))))
      (100000 100000))
(test "a file stream knows its column"
      (with-open-file (s "/column" :direction :output)
        (loop for string in (list (text 97 10) "" (text 10 97) "") do (write-string string s) collect (fresh-line s)))
      (nil nil t nil))
