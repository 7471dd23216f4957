;;; -*- lexical-binding: t -*-
(require 'map)
(defun samples () (list (list (cons 'a 1) (cons 'b 2)) (list 'a 1 'b 2) (map-into '(a 1 b 2) 'hash-table)))
(test "looking up"
  (mapcar (lambda (m) (list (map-elt m 'b) (map-elt m 'c 0) (map-keys m) (map-values m)
        (map-length m) (map-contains-key m 'c))) (samples))
  ((2 0 (a b) (1 2) 2 nil) (2 0 (a b) (1 2) 2 nil) (2 0 (a b) (1 2) 2 nil)))
(test "an array's keys are its indices"
  (list (map-elt [a b] 1) (map-elt [a] 1 'none) (map-pairs "a") (map-delete (vector 1 2) 0))
  (b none ((0 . 97)) [nil 2]))
(test "storing and deleting"
  (mapcar (lambda (m) (setf (map-elt m 'c) 3) (cl-incf (map-elt m 'b)) (map-pairs (map-delete m 'a))) (samples))
  (((c . 3) (b . 3)) ((b . 3) (c . 3)) ((b . 3) (c . 3))))
(test "inserting copies"
  (mapcar (lambda (m) (list (map-pairs (map-insert m 'c 3)) (map-length m))) (samples))
  ((((c . 3) (a . 1) (b . 2)) 2) (((c . 3) (a . 1) (b . 2)) 2) (((a . 1) (b . 2) (c . 3)) 2)))
(test "map-put! cannot extend an alist"
  (condition-case e (map-put! (list (cons 1 2)) 3 4) (error (car e)))
  map-not-inplace)
(test "traversing"
  (let ((m '(a 1 b 2))) (list (map-apply #'list m)
      (map-filter (lambda (_ v) (> v 1)) m) (map-remove (lambda (_ v) (> v 1)) m)
      (map-some (lambda (k v) (and (> v 1) k)) m) (map-every-p #'cons m) (map-values-apply #'1+ m)))
  (((a 1) (b 2)) ((b . 2)) ((a . 1)) b t (2 3)))
(test "merging"
  (list (map-merge 'list '((a . 1)) '(b 2 a 3))
    (map-merge-with 'plist #'+ '(a 1) '(a 2 b 1)) (map-nested-elt '((a . [(b 5)])) '(a 0 b)))
  (((a . 3) (b . 2)) (a 3 b 1) 5))
(test "destructuring" (map-let (a :b ('c other)) '(a 1 :b 2 c 3) (list a b other)) (1 2 3))
