;;; -*- lexical-binding: t -*-
(defmacro edited (text &rest forms) `(with-temp-buffer (insert ,text) (goto-char 1) ,@forms (list (point) (buffer-string))))
(test "sorting and reversing"
  (list (edited "b\nC\na\n" (sort-lines nil 1 (point-max)))
    (edited "a\nc\nb" (sort-lines t 1 (point-max))) (cadr (edited "a\nb\n" (reverse-region 1 5))))
  ((1 "C\na\nb\n") (1 "c\nb\na") "b\na\n"))
(test "flushing and keeping"
  (list (edited "a\nb\nAb" (flush-lines "a")) (edited "a\nb\nAb\n" (keep-lines "A")))
  ((1 "b\n") (1 "Ab\n")))
(test "trailing blanks" (edited "a \t\nb \n\n\n" (delete-trailing-whitespace)) (1 "a\nb\n"))
(test "indentation"
  (list (edited "a\n \n  b" (indent-rigidly 1 (point-max) 2))
    (edited " a" (indent-line-to 3)) (edited "ab\tc"
      (untabify 1 5)) (edited "a   b" (forward-char 2) (just-one-space)))
  ((1 "  a\n\n    b") (4 "   a") (1 "ab      c") (3 "a b")))
(test "words"
  (list (edited "ab cd ef" (upcase-word 1) (capitalize-word 1)
      (downcase-word -2)) (with-temp-buffer (insert "a, b c") (count-words 1 7)))
  ((6 "ab cd ef") 3))
(test "silent changes" (with-temp-buffer (with-silent-modifications (insert "a")) (buffer-modified-p)) nil)
(test "a substring is a place" (cadr (edited "abc" (setf (buffer-substring 1 2) "ZZ"))) "ZZbc")
(test "over expressions"
  (mapcar (lambda (count) (car (edited "(a \")\" [b]) c-d \\( e" (forward-sexp count)))) '(1 2 3 9))
  (12 16 19 21))
(test "and back"
  (list (car (edited "x (a (b)) c" (goto-char 12) (backward-sexp 2)))
    (car (edited "x (a) c" (forward-list))) (with-temp-buffer (insert "(a (b) c)") (scan-lists 3 1 1)))
  (3 6 10))
(test "unbalanced text"
  (mapcar (lambda (text) (condition-case e (edited text (forward-sexp)) (scan-error e))) '(" (a" " )" "\"a"))
  ((scan-error "Unbalanced parentheses" 2 4) (scan-error "Containing expression ends prematurely" 2 3) (scan-error "Unbalanced parentheses" 1 3)))
(test "things at point"
  (with-temp-buffer (insert "one two-three\nfour")
    (goto-char 6) (list (thing-at-point 'word)
      (thing-at-point 'symbol) (thing-at-point 'line) (bounds-of-thing-at-point 'word)))
  ("two" "two-three" "one two-three\n" (5 . 8)))
(test "copying files and removing directories"
  (let* ((top (make-temp-file "top" t)) (inner (expand-file-name "inner/" top)))
    (make-directory inner) (write-region "x" nil
      (concat top "/a")) (copy-file (concat top "/a") inner)
    (list (directory-files inner) (condition-case nil (delete-directory top) (file-error 'refused))
      (progn (delete-directory top t) (file-exists-p top))))
  (("." ".." "a") refused nil))
