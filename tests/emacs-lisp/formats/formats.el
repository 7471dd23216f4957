;;; -*- lexical-binding: t -*-
(test "base 64"
  (list (base64-encode-string "ab\377") (base64url-encode-string "\373\377" t) (base64-decode-string "YW\nJj")
        (length (base64-encode-string (make-string 60 ?a))))
  ("YWL/" "-_8" "abc" 81))

(test-error "invalid base 64" (base64-decode-string "YWJ") error)

(test-error "base 64 of characters" (base64-encode-string "π") error)

(test "hashes"
  (list (md5 "é") (sha1 "abc") (secure-hash 'sha256 "xabc" 1) (length (secure-hash 'sha512 "" nil nil t)))
  ("66ddcd97cfdeabb2f6fb8a999b4bc76f" "a9993e364706816aba3e25717850c26c9cd0d89d" "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" 64))

(test "JSON keeps the order of keys, and tells floats from integers"
  (json-parse-string "{\"2\": [1, 1.0, null], \"1\": {\"a\": \"\\u00e9\"}, \"f\": false}" :object-type 'alist)
  ((\2 . [1 1.0 :null]) (\1 (a . "é")) (f . :false)))

(test "writing JSON"
  (list (json-serialize '(:a [1 2.5 t :null] :b "\"\n")) (json-serialize '((a . 1) (a . 2))) (json-serialize nil))
  ("{\"a\":[1,2.5,true,null],\"b\":\"\\\"\\n\"}" "{\"a\":1}" "{}"))

(test "JSON in a buffer leaves point after the value"
  (with-temp-buffer
    (insert "[1] rest")
    (goto-char 1)
    (list (json-parse-buffer :array-type 'list) (point)))
  ((1) 4))

(test "what is wrong with a JSON text"
  (mapcar (lambda (text) (condition-case problem (json-parse-string text) (error (car problem))))
          '("[1," "[1] 2" "[1,]" "{1: 2}"))
  (json-end-of-file json-trailing-content json-parse-error json-parse-error))
