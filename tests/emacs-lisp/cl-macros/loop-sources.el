;;; -*- lexical-binding: t -*-
(test "a clause beside a stepping one sees its last value"
  (cl-loop for x below 3 and y = x collect (list x y))
  ((0 0) (1 0) (2 1)))

(test "a variable under a condition"
  (cl-loop for x in '(1 2 3) when (> x 1) for y = (* x x) when y return y)
  4)

(test "keymaps and intervals"
  (list (cl-loop for key being the key-codes of '(keymap (?a . one)) using (key-bindings command) collect (cons key command))
        (cl-loop for range being the intervals of (concat "a" (propertize "bc" 'p 1)) collect range))
  (((97 . one)) ((0 . 1) (1 . 3))))
