;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "a dotted list is named whole by memq"
  (condition-case e (memq 3 '(1 . 2)) (error e))
  (wrong-type-argument listp (1 . 2)))

(test "a circular list ends a search"
  (let ((ring (list 1 2 3)))
    (nconc ring ring)
    (list (car (memq 3 ring))
          (condition-case e (memq 4 ring) (error (car e)))
          (condition-case e (length ring) (error (car e)))
          (proper-list-p ring)
          (nth (expt 10 30) ring)
          (nth 1000000000000 ring)))
  (3 circular-list circular-list nil 2 2))

(test "append copies all but its last argument"
  (let* ((tail (list 3)) (all (append '(1) [2] "a" tail))) (list all (eq (last all) tail) (append nil 5)))
  ((1 2 97 3) t 5))

(test "nconc skips empty lists"
  (nconc nil (list 1) nil (list 2 3) 4)
  (1 2 3 . 4))

(test "last and butlast"
  (list (last '(1 2 3) 2) (last '(1 2 . 3) 0) (butlast '(1 2 3)) (butlast '(1 2) 5))
  ((2 3) 3 (1 2) nil))

(test "delq unlinks and remq copies"
  (let ((a (list 1 2 1)) (b (list 1 2 1))) (list (delq 1 a) a (remq 1 b) b))
  ((2) (1 2) (2) (1 2 1)))

(test "delete-dups keeps the first of each"
  (delete-dups (list "a" [1] "a" 1 1.0 [1]))
  ("a" [1] 1 1.0))

(test "alist-get compares with eq unless it is given a test"
  (list (alist-get (string ?a) '(("a" . 1)) 'none)
        (alist-get "a" '(("a" . 1)) nil nil #'equal)
        (alist-get 'b '((b)) 'none))
  (none 1 nil))

(test "assoc gives its test the element's key first"
  (assoc 2 '((3 . a) (1 . b)) #'<)
  (1 . b))

(test "assoc-string takes symbols, and can fold case"
  (list (assoc-string "b" '(a (b . 1))) (assoc-string 'B '("a" "b") t))
  ((b . 1) "b"))

(test "plist-put changes or extends in place"
  (let ((plist (list :a 1)))
    (plist-put plist :b 2)
    (plist-put plist :a 3)
    (list plist (plist-member plist :b) (plist-get '(:a . 1) :a)))
  ((:a 3 :b 2) (:b 2) nil))

(test "a plist must have pairs"
  (condition-case e (plist-put (list :a) :b 1) (error e))
  (wrong-type-argument plistp (:a)))

(test "number-sequence"
  (list (number-sequence 1 7 3) (number-sequence 3 1 -1) (number-sequence 0.4 0.8 0.2) (number-sequence 2 1))
  ((1 4 7) (3 2 1) (0.4 0.6000000000000001 0.8) nil))

(defvar collected)

(test "add-to-list adds what is missing"
  (let ((collected (list "a")))
    (add-to-list 'collected "a")
    (add-to-list 'collected "b")
    (add-to-list 'collected "c" t))
  ("b" "a" "c"))

(require 'assoc)

(test "aput moves a pair to the front"
  (let ((collected (list (cons 'a 1) (cons 'b 2))))
    (aput 'collected 'b 5)
    (aput 'collected 'c)
    (aput 'collected 'a)
    (copy-tree (list collected (aget collected 'c) (aget collected 'c t))))
  (((a . 1) (c) (b . 5)) c nil))

(test "amake, asort and adelete set their variable"
  (let (collected)
    (amake 'collected '(x y z) '(1 2))
    (asort 'collected 'z)
    (adelete 'collected 'x)
    (list collected (aheadsym collected) (anot-head-p collected 'y)))
  (((z) (y . 2)) z t))
