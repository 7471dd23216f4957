;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "the default test is eql"
  (list (cl-find (string ?a) '("a")) (cl-find "a" '("a") :test #'equal) (cl-position 1.5 [0 1.5]))
  (nil "a" 1))

(test "count and from-end choose what is removed"
  (list (cl-remove 1 '(1 2 1 3 1 4 5) :count 2 :from-end t)
        (cl-remove-if-not #'cl-evenp [1 2 3] :start 1)
        (cl-substitute ?x ?a "banana" :end 4))
  ((1 2 3 4 5) [1 2] "bxnxna"))

(test "duplicates"
  (list (cl-remove-duplicates '(1 2 1 3)) (cl-remove-duplicates '(1 2 1 3) :from-end t))
  ((2 1 3) (1 2 3)))

(test "cl-reduce"
  (list (cl-reduce #'list '(1 2 3) :from-end t :initial-value nil)
        (cl-reduce #'+ [])
        (cl-reduce #'max '((1) (5)) :key #'car))
  ((1 (2 (3 nil))) 0 5))

(test "sets come out in Emacs's order"
  (list (cl-union '(1 2 3) '(3 4 5))
        (cl-intersection '(1 2 3) '(3 2 5))
        (cl-set-exclusive-or '(1 2) '(2 3))
        (cl-tailp nil '(1)))
  ((5 4 1 2 3) (2 3) (1 3) t))

(test "trees share what does not change"
  (let* ((tree '((a) (b))) (changed (cl-subst 'x 'a tree)))
    (list changed (eq (cdr tree) (cdr changed)) (cl-sublis '((b . 1)) tree)))
  (((x) (b)) t ((a) (1))))

(test "two values are a list"
  (list (cl-floor -7 2) (cl-round 2.5) (cl-lcm 4 -6) (cl-isqrt 17) (cl-parse-integer " -ff " :radix 16))
  ((-4 1) (2 0.5) 12 4 -255))

(test "properties"
  (progn
    (put 'holder 'a nil)
    (list (cl-get 'holder 'a 1) (cl-remprop 'holder 'a) (cl-get 'holder 'a 1) (cl-getf '(:a 1) :b 2)))
  (nil t 1 2))

(test "cl-equalp ignores case and the type of a number"
  (cl-equalp '("a" [1]) '("A" [1.0]))
  t)

(test "an unknown keyword is refused"
  (condition-case nil (cl-find 1 '(1) :colour 2) (error 'refused))
  refused)

(test "a union heeds its test, even of lists that are equal"
  (list (cl-union (list (string ?a)) (list (string ?a))) (cl-union (list (string ?a)) (list (string ?a)) :test #'eq))
  (("a") ("a" "a")))
