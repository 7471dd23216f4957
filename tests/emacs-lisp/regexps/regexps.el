;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(defun groups (regexp string) (and (string-match regexp string) (match-data)))

(test "operators are ordinary where they make no sense"
  (list (groups "*a" "*a")
        (groups "a^b$c" "a^b$c")
        (groups "\\(^*\\)" "*")
        (groups "\\{1\\}" "{1}")
        (groups "[]^-]+" "a]^-"))
  ((0 2) (0 5) (0 1 0 1) (0 3) (1 4)))

(test "repetition can be lazy or counted"
  (list (groups "a+?" "aaa")
        (groups "a\\{2,3\\}" "aaaa")
        (groups "\\(ab\\)\\{,2\\}" "ababab")
        (groups "\\(a*\\)+" "aab"))
  ((0 1) (0 3) (0 4 2 4) (0 2 2 2)))

(test "groups can be numbered"
  (groups "\\(?2:a\\)\\(b\\)\\(?1:c\\)\\(?:d\\)\\(e\\)?" "abcd")
  (0 4 2 3 0 1 1 2))

(test "back references fold case too"
  (list (groups "\\(a.\\)\\1" "abAB") (let ((case-fold-search nil)) (groups "\\(a.\\)\\1" "abAB")))
  ((0 4 0 2) nil))

(test "words end where the script changes"
  (list (groups "\\<b\\w*\\>" "ab bcя") (groups "\\w+\\>" "ab😀c") (groups "\\_<.+?\\_>" "(foo-bar)"))
  ((3 6) (0 4) (1 8)))

(test "syntax is the current buffer's"
  (list (groups "\\s-" "\n")
        (with-temp-buffer (groups "\\s-" "\n"))
        (with-syntax-table (make-syntax-table) (modify-syntax-entry ?- "w") (groups "\\w+" "a-b")))
  (nil (0 1) (0 3)))

(test "classes and categories"
  (let ((case-fold-search nil))
    (list (groups "[[:upper:]][[:lower:][:digit:]]+" "aÉé1") (groups "[^[:ascii:]]" "a😀") (groups "\\cg+" "aβγ")))
  ((1 4) (1 2) (1 3)))

(test "a long text needs no deep recursion"
  (groups "\\`\\(?:ab\\|c\\)*\\'" (apply #'concat (make-list 10000 "abc")))
  (0 30000))

(test "each malformed regexp has its message"
  (mapcar (lambda (regexp) (condition-case e (string-match regexp "") (invalid-regexp (cadr e))))
          '("[" "\\(" "\\)" "\\" "a\\{2" "a\\{3,2\\}" "\\1" "[[:foo:]]" "\\(?0:a\\)" "\\_"))
  ("Unmatched [ or [^"
   "Unmatched ( or \\("
   "Unmatched ) or \\)"
   "Trailing backslash"
   "Unmatched \\{"
   "Invalid content of \\{\\}"
   "Invalid back reference"
   "Invalid character class name"
   "Invalid regular expression"
   "Premature end of regular expression"))

(test "string-match-p, a failure and save-match-data leave the match data"
  (progn
    (string-match "b" "ab")
    (string-match-p "a" "a")
    (string-match "z" "a")
    (save-match-data (string-match "c" "abc"))
    (match-data))
  (1 2))

(test "match-data can reuse a list"
  (let ((short (list 9)) (long (list 9 9 9)))
    (string-match "b" "ab")
    (match-data nil short)
    (match-data nil long)
    (list short long))
  ((1 2) (1 2 nil)))

(test "a replacement takes on the case of what it replaces"
  (mapcar (lambda (text) (replace-regexp-in-string ".+" "new text" text)) '("old" "Old" "OLD" "O" "Old one" " Old"))
  ("new text" "New Text" "NEW TEXT" "NEW TEXT" "new text" "new text"))

(test "a replacement can refer to groups"
  (replace-regexp-in-string "\\(a\\)\\|\\(b\\)" "<\\1\\2\\&\\\\>" "abc")
  "<aa\\><bb\\>c")

(test "a lone backslash in a replacement is refused"
  (condition-case e (replace-regexp-in-string "a" "\\x" "a") (error e))
  (error "Invalid use of ‘\\’ in replacement text"))

(test "a function sees the match data of the matched text"
  (replace-regexp-in-string "x\\(.\\)" (lambda (text) (match-string 1 text)) "1xa2xb")
  "1a2b")

(test "empty matches, one group and a start"
  (list (replace-regexp-in-string "b*" "-" "abc")
        (replace-regexp-in-string "a\\(b\\)" "-" "abab" nil nil 1)
        (replace-regexp-in-string "a" "-" "aba" nil nil nil 1))
  ("-a--c" "a-a-" "b-"))

(test "regexp-opt factors"
  (list (regexp-opt '("foo" "bar" "baz"))
        (regexp-opt '("a" "ab" "abc") 'words)
        (regexp-opt '("b.a" "ba"))
        (regexp-opt '("]" "^" "-" "a" "b" "c" "d"))
        (regexp-opt nil)
        (regexp-quote "^a.b*"))
  ("\\(?:ba[rz]\\|foo\\)"
   "\\<\\(a\\(?:bc?\\)?\\)\\>"
   "\\(?:b\\(?:\\.a\\|a\\)\\)"
   "[]a-d^-]"
   "\\(?:\\`a\\`\\)"
   "\\^a\\.b\\*"))
