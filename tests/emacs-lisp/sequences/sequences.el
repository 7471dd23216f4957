;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "sort is stable, and relinks the conses of a list"
  (let* ((items (list '(2 . a) '(1 . b) '(2 . c) '(0 . d))) (sorted (sort items (lambda (a b) (< (car a) (car b))))))
    (list sorted items))
  (((0 . d) (1 . b) (2 . a) (2 . c)) ((2 . a) (2 . c))))

(test "nreverse changes a vector in place"
  (let ((vector (vector 1 2 3))) (nreverse vector) vector)
  [3 2 1])

(test "an index must be in range"
  (condition-case e (aref [1 2] 2) (error e))
  (args-out-of-range [1 2] 2))

(test "aref checks the array before the index"
  (condition-case e (aref 'a -1) (error e))
  (wrong-type-argument arrayp a))

(test "a string holds any character"
  (let ((text (string ?a ?b))) (aset text 0 ?😀) (list text (length text) (aref text 0)))
  ("😀b" 2 128512))

(test "records"
  (let* ((made (make-record 'point 2 0)) (copy (copy-sequence made)))
    (aset copy 1 5)
    (list made copy (length made) (recordp made) (vectorp made)))
  (#s(point 0 0) #s(point 5 0) 3 t nil))

(test "mapping takes any sequence"
  (list (mapcar #'1+ "ab") (mapconcat #'identity ["a" (?b) nil] "-") (mapcan #'list [1 2]))
  ((98 99) "a-b-" (1 2)))

(test "length< stops early"
  (let ((ring (list 1))) (setcdr ring ring) (list (length< ring 3) (length> ring 3) (length= "abc" 3)))
  (nil t t))

(test "bool-vectors hold truths"
  (let ((bits (make-bool-vector 3 nil)))
    (aset bits 1 'yes)
    (list (append bits nil)
          (type-of bits)
          (equal bits (bool-vector nil t nil))
          (vconcat (bool-vector-union bits (bool-vector t nil nil)))
          (bool-vector-count-population (bool-vector-not bits))))
  ((nil t nil) bool-vector t [t t nil] 2))

(test "bool-vectors print and read"
  (let ((bits (bool-vector t nil nil nil nil nil t nil nil t t t t t t t)))
    (list (prin1-to-string bits) (equal bits (read (prin1-to-string bits)))))
  ("#&16\"A\\376\"" t))

(test "seq keeps the type where it can"
  (list (seq-take [1 2 3] 2)
        (seq-drop "abc" 1)
        (seq-filter #'cl-evenp [1 2])
        (seq-sort #'> "abc")
        (seq-partition [1 2 3] 2))
  ([1 2] "bc" (2) "cba" ([1 2] [3])))

(test "seq-subseq checks its bounds"
  (condition-case e (seq-subseq '(1 2) 0 3) (error e))
  (error "Bad bounding indices: 0, 3"))

(test "seq-group-by orders groups by their last elements"
  (seq-group-by #'cl-evenp '(1 2 3 4 1))
  ((t 2 4) (nil 1 3 1)))

(test "seq-let takes apart any sequence"
  (seq-let (a [b c] &rest others) (vector 1 '(2) 3 4) (list a b c others))
  (1 2 nil [3 4]))

(test "seq-mapn stops at the shortest"
  (let ((ring (list 10 20))) (nconc ring ring) (seq-mapn #'+ [1 2 3] ring))
  (11 22 13))
