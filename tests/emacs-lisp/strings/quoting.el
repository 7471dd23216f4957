;;; -*- lexical-binding: t -*-
(test "format-spec"
  (list (format-spec "%a|%-4b|%04b|%^a|%<2a|%.1a|%%" '((?a . "xyz") (?b . 1)))
    (format-spec "%z %%" nil 'ignore) (format-spec "%z." nil 'delete)
    (condition-case nil (format-spec "%z" nil) (error 'refused)))
  ("xyz|1   |0001|XYZ|yz|x|%" "%z %" "." refused))
(test "for a shell" (mapcar #'shell-quote-argument '("a b" "" "a/b.c" "it's")) ("a\\ b" "''" "a/b.c" "it\\'s"))
(test "quoted words"
  (list (combine-and-quote-strings '("a" "b c" "\"")) (split-string-and-unquote "a \"b c\" d"))
  ("a \"b c\" \"\\\"\"" ("a" "b c" "d")))
