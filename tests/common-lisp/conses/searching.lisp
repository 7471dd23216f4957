;;; Mapping, sets, trees, association lists and property lists.

(test "mapcar stops at the shortest list" (mapcar #'cons '(1 2 3) '(a b)) ((1 . a) (2 . b)))
(test "mapcar with a symbol is not open coded" (mapcar 'cons '(1 2 3) '(a b)) ((1 . a) (2 . b)))
(test "maplist" (maplist (lambda (tail) tail) '(1 2)) ((1 2) (2)))
(test "mapc returns its first list" (mapc (lambda (x) x) '(1 2)) (1 2))
(test "an exit from mapc's function" (block found (mapc (lambda (x) (if (consp x) (return-from found x))) '(1 (2) 3))) (2))
(test "mapcan" (mapcan (lambda (x) (if x (list x x))) '(1 nil 2)) (1 1 2 2))
(test-error "mapping needs proper lists" (mapcar #'list '(1 . 2)) type-error)

(test "member with a key" (member 2 '((1) (2) (3)) :key #'car) ((2) (3)))
(test "member-if-not" (member-if-not #'consp '((1) 2)) (2))
(test-error ":test and :test-not exclude each other" (member 1 '(1) :test #'cons :test-not #'cons) program-error)
(test "adjoin applies the key to the item" (adjoin '(1 a) '((1 b)) :key #'car) ((1 b)))
(test "set operations"
      (list (union '(1 2) '(2 3)) (intersection '(1 2) '(2 3)) (set-difference '(1 2) '(2)) (set-exclusive-or '(1 2) '(2 3)))
      ((1 2 3) (2) (1) (3 1)))
(test "subsetp" (list (subsetp '(1) '(2 1)) (subsetp '(3) '(2 1))) (t nil))

(test "subst reaches tails" (subst 'x 'a '(a (a) . a)) (x (x) . x))
(test "nsubst-if" (nsubst-if 0 #'null (list 1 nil)) (1 0 . 0))
(test "sublis" (sublis '((a . 1) (b . 2)) '(a (b c))) (1 (2 c)))
(test "tree-equal" (list (tree-equal '(1 (2)) (copy-tree '(1 (2)))) (tree-equal '(1) '(1 2))) (t nil))

(test "assoc passes over NIL" (assoc nil '(nil (nil . 1))) (nil . 1))
(test "rassoc" (rassoc 2 '((a . 1) (b . 2))) (b . 2))
(test-error "an alist holds lists" (assoc 1 '(2)) type-error)
(test "getf" (list (getf '(a 1 b 2) 'b) (getf '(a 1) 'z 0)) (2 0))
(test "get-properties" (get-properties '(a 1 b 2) '(c b)) b 2 (b 2))
(test-error "a property list has an even length" (getf '(a 1 b) 'z) type-error)

(test "long sets, which are hashed"
      (let ((a (loop for i below 50 collect (list i))) (b (loop for i from 2 below 60 collect (list i))))
        (list (set-difference a b :test #'equal) (length (intersection a b :key #'car)) (length (union a b))))
      (((1) (0)) 48 108))
(test "assoc passes over NIL" (assoc 2.5 '((1 . a) nil (2.5 . b))) (2.5 . b))
(test-error "member reaches the end of a dotted list" (member 3 '(1 . 2)) type-error)
