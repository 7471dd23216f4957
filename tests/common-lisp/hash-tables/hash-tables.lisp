;;; Hash tables.

(defun finds (test stored sought)
  (let ((table (make-hash-table :test test)))
    (setf (gethash stored table) t)
    (values (gethash sought table))))

(defun keys (table) (loop for key being the hash-keys of table collect key))

(test "gethash tells whether there is an entry" (gethash 1 (make-hash-table) 'default) default nil)
(test "eql tables compare numbers by value"
      (list (finds 'eql (expt 2 80) (expt 4 40)) (finds 'eql (/ 1d0 3) (/ 2d0 6)) (finds 'eql 0.0 -0.0) (finds 'eql (list 1) (list 1)))
      (t t nil nil))
(test "equal tables" (list (finds #'equal (list "a" 'b) (list (string #\a) 'b)) (finds 'equal (vector) (vector))) (t nil))
(test "equalp tables" (list (finds 'equalp "ab" #(#\A #\B)) (finds 'equalp '(1/2 0) '(0.5 -0d0)) (finds 'equalp 3 #c(3.0 0.0))) (t t t))
(test "a general vector in an equal key may change"
      (let ((table (make-hash-table :test 'equal)) (vector (vector 1)))
        (setf (gethash (list vector) table) 'found (aref vector 0) 2)
        (gethash (list vector) table))
      found t)
(test "the default is evaluated in a place" (let ((table (make-hash-table))) (incf (gethash 'a table 10)) (incf (gethash 'a table 10))) 12)
(test "iteration is in the order of insertion"
      (let ((table (make-hash-table)))
        (dolist (key '(c 2 a 1)) (setf (gethash key table) t))
        (remhash 2 table)
        (setf (gethash 2 table) t)
        (keys table))
      (c a 1 2))
(test "the current entry may be removed or set"
      (let ((table (make-hash-table)))
        (dotimes (i 6) (setf (gethash i table) i))
        (maphash (lambda (key value) (if (evenp key) (remhash key table) (setf (gethash key table) (- value)))) table)
        (list (keys table) (gethash 5 table) (hash-table-count table)))
      ((1 3 5) -5 3))
(test "an exhausted iterator stays so"
      (with-hash-table-iterator (next (make-hash-table)) (list (next) (next)))
      (nil nil))
(test "clrhash" (let ((table (make-hash-table))) (setf (gethash 'a table) 1) (gethash 'a (clrhash table))) nil nil)
(test "a table tells how it was made"
      (let ((table (make-hash-table :test #'equalp :size 100 :rehash-size 2 :weakness :key :synchronized t)))
        (list (hash-table-test table) (hash-table-size table) (hash-table-rehash-size table)))
      (equalp 100 2))
(test-error "an unknown test" (make-hash-table :test 'string=) error)
(test-error "gethash needs a table" (gethash 1 '((1 . 2))) type-error)

(test "symbols of one name are different keys"
      (loop with keys = (loop repeat 100 collect (make-symbol "SAME"))
            for test in '(eq eql equal equalp)
            for table = (make-hash-table :test test)
            do (loop for key in keys for index from 0 do (setf (gethash key table) index))
               (remhash (first keys) table)
            collect (list (hash-table-count table) (gethash (first keys) table) (gethash (nth 70 keys) table)))
      ((99 nil 70) (99 nil 70) (99 nil 70) (99 nil 70)))
(test "sxhash of a symbol goes by its name"
      (list (= (sxhash (make-symbol "A")) (sxhash (make-symbol "A"))) (= (sxhash '(#:a 1)) (sxhash '(#:a 1))))
      (t t))
