;;; Searching, removing and substituting.

(test "position" (list (position #\b "abab" :start 2) (position 'b '(a b a b) :from-end t :end 3) (position 1.5 #(1.5)) (position 0 "a")) (3 1 0 nil))
(test "find gives the element, not its key" (find 2 '((1 a) (2 b) (2 c)) :key #'car :from-end t) (2 c))
(test "a search that ends early need not reach the end" (find-if #'evenp '#1=(1 2 . #1#)) 2)
(test "count" (list (count 2 #(1 2 3) :test #'<) (count-if-not #'evenp '(1 2 3)) (count "a" '("A") :test 'equalp)) (1 2 1))
(test-error ":test and :test-not" (find 1 '(1) :test #'eql :test-not #'eql) program-error)
(test "search" (list (search "ab" "xabab") (search '(#\a) "xaa" :from-end t) (search "" "ab" :start2 1) (search "abc" "ab")) (1 2 1 nil))
(test "mismatch" (list (mismatch "abc" "abd") (mismatch "ab" '(#\a #\b)) (mismatch "xbc" "bc" :from-end t)) (2 nil 1))

(test ":count with :from-end" (list (remove 1 '(1 2 1 3 1) :count 2 :from-end t) (remove #\a "aba" :count -1)) ((1 2 3) "aba"))
(test "remove makes a fresh list" (let ((x (list 1 2))) (tailp (cdr x) (remove 1 x))) nil)
(test "delete" (list (delete-if #'oddp (list 1 2 3 5 6 7) :end 5) (delete 0 (copy-seq #*0101))) ((2 6 7) #*11))
(test "delete lowers a fill pointer" (let ((v (make-array 3 :initial-contents '(1 2 1) :fill-pointer t))) (delete 1 v) v) #(2))
(test "substitute" (let ((x (list 1 2 1))) (list (substitute 0 1 x :start 1) (copy-list x) (nsubstitute-if-not 0 #'evenp x :count 1))) ((1 2 0) (1 2 1) (0 2 1)))
(test "remove-duplicates keeps the last, or the first" (list (remove-duplicates '(a b a)) (remove-duplicates "aba" :from-end t)) ((b a) "ab"))
(test "hashing and comparing pairs find the same duplicates"
      (let ((x (loop for i below 200 collect (list (mod (* i i) 37)))))
        (loop for from-end in '(nil t)
              always (equal (remove-duplicates x :test #'equal :from-end from-end :start 3)
                            (remove-duplicates x :test (lambda (a b) (equal a b)) :from-end from-end :start 3))))
      t)
(test "an item is found however far along it is"
      (let ((long (loop for i below 1200 collect i)))
        (list (position 1100 long) (find 1100 (coerce long 'vector)) (position 1200 long) (find 1 #*00) (position 1 #*01)
              (position 2d0 (list 1 2d0)) (find #\b (copy-seq "ab"))))
      (1100 1100 nil nil 1 1 #\b))
(test-error "a search does not pass a dotted end" (find 3 (list* 1 2)) type-error)
