;;; -*- lexical-binding: t -*-
(test "a trailing point makes an integer" (mapcar #'type-of '(1. 1.e3 .5 -.5e1 1e 1+ +)) (integer float float float symbol symbol symbol))
(test "integers of any size and radix" '(#x-ff #b101 #36rZ 18446744073709551616) (-255 5 35 #x10000000000000000))
(test "modifiers combine" '(?\C-a ?\^? ?\M-\C-a ?\s-a ?\s ?\C-% ?\( ?é) (1 127 134217729 8388705 32 67108901 40 233))
(test "escapes in strings" (append "\x41\ 1\101\u00e9\
\s-\C-a" nil) (65 49 65 233 32 45 1))
(test "a dot needs a delimiter after it" (read "(a .b . c)") (a \.b . c))
(test "labels make shared and circular structure"
      (let ((x (read "#1=(a #2=[#1#] #2#)"))) (list (eq (aref (nth 1 x) 0) x) (eq (nth 1 x) (nth 2 x))))
      (t t))
(test "read-from-string counts characters" (read-from-string "😀 (a) b" 1) ((a) . 5))
(test "keywords keep their case" (list (eq :a :A) (symbol-name :Mixed) (keywordp (intern ":x"))) (nil ":Mixed" t))
(test "a function is an input stream"
      (let ((codes (append "(a) b" nil))) (read (lambda (&optional back) (if back (push back codes) (pop codes)))))
      (a))
(test-error "an open list" (read "(a") end-of-file)
(test-error "an open string" (read "\"a") end-of-file)
(test-error "a stray bracket" (read "(a]") invalid-read-syntax)
(test-error "two objects after a dot" (read "(a . b c)") invalid-read-syntax)
(test-error "a character followed by a letter" (read "?ab") invalid-read-syntax)
(test-error "a digit outside its radix" (read "#b12") invalid-read-syntax)
(test-error "an unknown label" (read "#1#") invalid-read-syntax)

(test "backquote splices and fills tails" (let ((b 1) (c '(2 3))) `(a ,b ,@c d . ,b)) (a 1 2 3 d . 1))
(test "backquote shares the last list" (let ((c (list 1))) (eq c (cdr `(a ,@c)))) t)
(test "backquote copies an earlier list" (let ((c (list 1))) (eq c `(,@c a))) nil)
(test "backquote in vectors" (let ((b '(1 2))) `[a ,@b [,b]]) [a 1 2 [(1 2)]])
(test "nested backquotes" (let ((b 'x)) `(a `(,c ,,b))) (a `(,c ,x)))
(test "a nested splice" (let ((b '(x y))) ``(,,@b)) `((\, x y)))
