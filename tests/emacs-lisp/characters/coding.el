;;; -*- lexical-binding: t -*-
(test "encoding and decoding"
  (mapcar (lambda (system)
            (let ((bytes (encode-coding-string "é\n" system)))
              (list (append bytes nil) (multibyte-string-p bytes) (decode-coding-string bytes system))))
          '(utf-8 latin-1-dos utf-16le utf-16))
  (((195 169 10) nil "é\n") ((233 13 10) nil #("é\n" 0 2 (charset iso-8859-1))) ((233 0 10 0) nil "é\n") ((254 255 0 233 0 10) nil "é\n")))

(test "bytes that are no character survive"
  (let ((text (decode-coding-string "a\377\303\251" 'utf-8)))
    (list (append text nil) (append (encode-coding-string text 'utf-8) nil) (prin1-to-string text)))
  ((97 4194303 233) (97 255 195 169) "\"a\\377é\""))

(test "bytes are not the characters with their codes"
  (list (equal "\351" "é") (string= "\351" "é") (append (concat "\351" "é") nil) (string-bytes "\351"))
  (nil nil (4194281 233) 1))

(test "a unibyte buffer"
  (with-temp-buffer
    (insert "aé")
    (set-buffer-multibyte nil)
    (list (buffer-size) enable-multibyte-characters (append (buffer-string) nil)
          (progn (set-buffer-multibyte t) (buffer-string))))
  (3 nil (97 195 169) "aé"))

(test-error "an unknown coding system" (encode-coding-string "é" 'no-such) coding-system-error)

(test "a byte in a regexp matches only that byte"
  (list (string-match "[\200-\377]" "é") (string-match "\351" "a\351") (string-match "\351" (concat "é" "\351")))
  (nil 1 1))

(test "national character sets"
  (list (make-char 'japanese-jisx0208 33 35) (make-char 'greek-iso8859-7 97) (make-char 'latin-iso8859-1)
        (decode-char 'chinese-gb2312 #x3021) (encode-char #xac00 'korean-ksc5601) (encode-char ?a 'japanese-jisx0208))
  (12290 945 160 21834 12321 nil))
(test "a property of a coding system"
  (progn (coding-system-put 'utf-16 :note 1) (plist-get (coding-system-plist 'utf-16) :note))
  1)
