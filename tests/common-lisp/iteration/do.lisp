;;; do, do*, dotimes and dolist.

(test "do steps in parallel" (do ((a 0 b) (b 1 (+ a b)) (n 0 (1+ n))) ((= n 10) a)) 55)
(test "do* binds and steps in sequence" (do* ((a 1 (1+ a)) (b a (* a 2))) ((= a 3) (values a b))) 3 6)
(test "do without result forms gives NIL" (do (a (b) (c 1)) ((list a b c))) nil)
(test "the body of do is a tagbody" (let (r) (do ((i 0 (1+ i))) ((= i 4) r) (if (oddp i) (go skip)) (push i r) skip)) (2 0))
(test-error "do needs an end test" (do ((i 0)) ()) program-error)

(test "dotimes leaves its variable at the number of passes" (list (dotimes (i 3 i)) (dotimes (i -2 i))) (3 0))
(test "dotimes evaluates its count once, outside the variable's scope" (let ((i 2) (n 0)) (dotimes (i (incf i) n) (incf n))) 3)
(test-error "dotimes needs an integer" (dotimes (i (/ 3 2))) type-error)

(test "dolist binds its variable afresh on each pass"
      (let (fs) (dolist (x '(1 2)) (push (lambda () x) fs)) (mapcar #'funcall fs))
      (2 1))
(test "the result form of dolist sees NIL, whatever the declared type" (dolist (x '(1) (list x)) (declare (fixnum x))) (nil))
(test "the list form of dolist is inside its block" (dolist (x (return :early))) :early)
(test-error "dolist refuses a dotted list" (dolist (x '(1 . 2))) type-error)
