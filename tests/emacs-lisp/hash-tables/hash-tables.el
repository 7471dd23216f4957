;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "entries keep the order of insertion"
  (let ((table (make-hash-table :test 'equal)) seen)
    (dolist (key '("b" [1] (a) "b")) (puthash key (length seen) table) (push key seen))
    (remhash '(a) table)
    (list (hash-table-keys table) (hash-table-values table) (gethash [1] table) (gethash 'x table 'none)))
  (("b" [1]) (3 1) 1 none))

(test "the default test is eql"
  (let ((table (make-hash-table)))
    (puthash 1.5 'a table)
    (puthash (string ?k) 'b table)
    (list (hash-table-test table) (gethash 1.5 table) (gethash "k" table)))
  (eql a nil))

(test "a copy is independent"
  (let* ((table (make-hash-table :weakness t :size 3)) (copy (progn (puthash 1 2 table) (copy-hash-table table))))
    (clrhash table)
    (list (hash-table-count copy) (hash-table-empty-p table) (hash-table-weakness copy) (hash-table-size copy)))
  (1 t key-and-value 3))

(test "maphash may remove the current entry"
  (let ((table (make-hash-table)))
    (dotimes (i 6) (puthash i i table))
    (maphash (lambda (key _) (when (cl-evenp key) (remhash key table))) table)
    (hash-table-keys table))
  (1 3 5))

(test "a program can define a test"
  (progn
    (define-hash-table-test 'folded
                            (lambda (a b) (string= (upcase a) (upcase b)))
                            (lambda (key) (sxhash-equal (upcase key))))
    (let ((table (make-hash-table :test 'folded)))
      (puthash "a" 1 table)
      (list (gethash "A" table) (hash-table-test table))))
  (1 folded))

(test "an unknown test is refused"
  (condition-case e (make-hash-table :test 'none) (error e))
  (error "Invalid hash table test" none))

(test "an unknown option is refused"
  (condition-case e (make-hash-table :colour 1) (error e))
  (error "Invalid argument list" :colour))
(test "a new key takes the place that was freed last"
  (let ((h (make-hash-table))) (dotimes (i 4) (puthash i i h))
    (remhash 1 h) (remhash 2 h) (dolist (k '(a b c))
      (puthash k k h)) (list (hash-table-keys h) (hash-table-count h)))
  ((0 b a 3 c) 5))
