;;; -*- lexical-binding: t -*-
(defmacro in-c (text &rest forms)
  `(with-temp-buffer
     (let ((table (make-syntax-table)) (parse-sexp-ignore-comments t))
       (modify-syntax-entry ?/ ". 124b" table)
       (modify-syntax-entry ?* ". 23" table)
       (modify-syntax-entry ?\n "> b" table)
       (set-syntax-table table)
       (insert ,text)
       (goto-char 1)
       ,@forms)))

(test "the state in a list, a string and a comment"
  (in-c "(a (b \"c)\" /* d) */ // e\n f"
        (mapcar (lambda (end) (butlast (parse-partial-sexp 1 end))) '(6 9 16 25 28)))
  ((2 4 5 nil nil nil 0 nil nil (1 4)) (2 4 5 34 nil nil 0 nil 7 (1 4)) (2 4 7 nil t nil 0 nil 12 (1 4)) (2 4 7 nil t nil 0 1 21 (1 4)) (2 4 27 nil nil nil 0 nil nil (1 4))))

(test "parsing goes on from a state, even within a delimiter"
  (in-c "a /* b */ (c"
        (mapcar (lambda (middle) (nth 9 (parse-partial-sexp middle 13 nil nil (parse-partial-sexp 1 middle)))) '(4 6 9)))
  ((11) (11) (11)))

(test "stopping at a depth and at a comment"
  (in-c "a ((b) /* c"
        (list (progn (parse-partial-sexp 1 12 2) (point)) (progn (parse-partial-sexp 1 12 nil nil nil t) (point))))
  (5 10))

(test "comments are passed both ways"
  (in-c " /* a */ // b\nc"
        (list (forward-comment 2) (point) (forward-comment 1) (forward-comment -2) (point)))
  (t 15 nil t 2))

(test "a bracket in a comment or a string does not count"
  (in-c "(a /* ) */ \")\") b" (list (scan-sexps 1 1) (scan-sexps 16 -1) (scan-lists 3 1 1)))
  (16 1 16))

(test "a property takes the place of the table"
  (in-c "(a) b)"
        (put-text-property 3 4 'syntax-table (string-to-syntax "."))
        (let ((parse-sexp-lookup-properties t)) (scan-sexps 1 1)))
  7)

(test "and does so for a regexp too"
  (in-c "ab"
        (put-text-property 2 3 'syntax-table (string-to-syntax "."))
        (let ((parse-sexp-lookup-properties t)) (re-search-forward "\\sw+")))
  2)
