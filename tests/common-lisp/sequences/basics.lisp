;;; Copying, result types, mapping and sorting.

(test-error "a dotted list has no length" (length '(1 . 2)) type-error)
(test-error "elt past the end of a list" (elt '(1) 1) type-error)
(test-error "elt respects the fill pointer" (elt (make-array 2 :fill-pointer 1) 1) type-error)
(test "subseq" (list (subseq '(a b c) 1) (subseq "abc" 1 2) (subseq '(a) 1 1)) ((b c) "b" nil))
(test-error "an end past the end of a list" (subseq '(a b) 0 3) type-error)
(test-error "a start after the end" (subseq '(a b) 2 1) type-error)
(test "setting a subsequence keeps the length" (let ((x (list 1 2 3))) (setf (subseq x 1) "abcd") x) (1 #\a #\b))
(test "replace within one sequence"
      (loop for x in (list (list 1 2 3 4) (vector 1 2 3 4) (copy-seq "1234")) collect (replace x x :start1 1))
      ((1 1 2 3) #(1 1 2 3) "1123"))
(test "fill" (list (fill (list 1 2 3) 0 :end 2) (fill (copy-seq #*000) 1 :start 1)) ((0 0 3) #*011))
(test "reversing" (list (reverse "abc") (nreverse (list 1 2 3)) (nreverse (vector 1 2))) ("cba" (3 2 1) #(2 1)))

(deftype octets (&optional size) `(simple-array (unsigned-byte 8) (,size)))
(test "concatenate" (list (concatenate 'string "a" '(#\b) #(#\c)) (concatenate 'list "a" #*1)) ("abc" (#\a 1)))
(test "a derived result type" (array-element-type (concatenate '(octets 2) '(1) '(2))) (unsigned-byte 8))
(test "make-sequence" (list (make-sequence 'cons 1) (make-sequence '(or (string 1) (string 2)) 2 :initial-element #\a)) ((nil) "aa"))
(test-error "a result of the wrong length" (make-sequence '(vector t 2) 3) type-error)
(test-error "a result type that is no sequence" (map 'symbol #'identity '(1)) type-error)

(test "map stops with the shortest sequence" (map 'vector #'+ '#1=(1 . #1#) #(1 2)) #(2 3))
(test "map-into sets the fill pointer" (map-into (make-array 3 :fill-pointer 0) #'1+ '(1 2)) #(2 3))
(test "map-into with no sources" (let ((n 0)) (map-into (list 0 0) (lambda () (incf n)))) (1 2))
(test "reduce" (list (reduce #'list '(1 2 3) :from-end t :initial-value 0 :end 2) (reduce #'+ #()) (reduce #'- '((1) (2)) :key #'car)) ((1 (2 0)) 0 -1))
(test "the quantifiers, open coded"
      (list (some (lambda (x) (and (evenp x) x)) '(1 2)) (every #'alpha-char-p "ab") (notany #'evenp #(1 2)) (notevery #'evenp nil))
      (2 t nil nil))
(test "the quantifiers, called" (list (some 'cdr '((1) (2 3))) (every #'< '(1 2) #(2 3 0)) (notany 'evenp '(1)) (notevery 'evenp '(1))) ((3) t t t))
(test-error "a quantifier needs a proper sequence" (every #'identity '(1 . 2)) type-error)

(test "sorting is stable" (sort (list '(2 a) '(1 b) '(2 c) '(1 d)) #'< :key #'car) ((1 b) (1 d) (2 a) (2 c)))
(test "sorting" (list (sort (copy-seq "hello") #'char>) (stable-sort (list "b" 'c "ab" "a") #'string<)) ("ollhe" (c "a" "ab" "b")))
(test "merge prefers the first sequence" (merge 'list (list '(1 a) '(2 a)) (vector '(1 b)) #'< :key #'car) ((1 a) (1 b) (2 a)))
(test-error "an end past the end of a string" (subseq "ab" 0 3) type-error)

(test "a character is found in a string by any of the usual tests"
      (list (position #\b "abcb" :start 2 :test #'char=) (find #\b "abcb" :end 1 :test 'equal) (find #\B "abc" :test #'char-equal)
            (search "cb" "abcb" :test #'char=))
      (3 nil #\b 2))
(test-error "the bounds of a search in a string are checked" (position #\a "abc" :end 4) type-error)
(test "a long string is gathered whole, with its column and position"
      (let ((text (with-output-to-string (out)
                    (dotimes (i 20000) (write-string "ab" out))
                    (format out "~&~D" (file-position out)))))
        (list (length text) (subseq text 39999)))
      (40006 "b
40000"))
(test "hot code measures and indexes short, long and faulty lists"
      (let ((lists (list nil '(a b c) (make-list 2000 :initial-element 'z) '(a . b))))
        (loop repeat 200
              for results = (loop for list in lists
                                  collect (list (ignore-errors (length list)) (ignore-errors (elt list 2))
                                                (ignore-errors (nth 1500 list)) (ignore-errors (elt list -1))))
              finally (return results)))
      ((0 nil nil nil) (3 c nil nil) (2000 z z nil) (nil nil nil nil)))
(test "a bad index is told the good ones"
      (handler-case (elt '(a b) 2) (type-error (c) (princ-to-string c)))
      "The index 2 is not valid; it must be an integer from 0 to 1.")
