;;; The loop macro.

(test "a simple loop" (let ((n 0)) (loop (when (> (incf n) 2) (return n)))) 3)
(test "keywords are known by name" (loop :for i :below 2 #:collect i) (0 1))

(test "counting up and down"
      (list (loop for i from 1 to 5 by 2 collect i) (loop for i from 3 above 0 collect i) (loop for i downfrom 2 repeat 2 collect i))
      ((1 3 5) (3 2 1) (2 1)))
(test "bounds are evaluated once, as written"
      (let (order) (loop for i by (car (push 1 order)) to (car (push 3 order)) from (car (push 2 order))) order)
      (2 3 1))
(test "a counter ends past its limit, even with a narrow type" (loop for i of-type (integer 1 3) from 1 to 3 finally (return i)) 4)
(test-error "a step must be positive" (let ((step 0)) (loop for i to 3 by step)) type-error)
(test "in, on and across"
      (loop for a in '(1 2 3 4) by #'cddr for b on '(x y . z) for c across "pq" collect (list a b c))
      ((1 (x y . z) #\p) (3 (y . z) #\q)))
(test-error "in refuses a dotted list" (loop for x in '(1 . 2)) type-error)
(test "for steps in sequence, and in parallel with and"
      (list (loop for x from 1 to 3 for y = nil then x collect y) (loop for x from 1 to 3 and y = nil then x collect y))
      ((nil 2 3) (nil 1 2)))
(test "a for clause after a test waits for it" (loop for x in '(1 a) while (numberp x) for y = x then (1+ x) collect y) (1))
(test "a form is expanded once, wherever its clause is"
      (let ((count (list 0)))
        (eval `(macrolet ((m () (incf (car ',count)))) (loop for x = (m) for i below 3 collect x))))
      (1 1 1))
(test "repeat counts whole passes wherever it stands" (loop collect 1 repeat 2) (1 1))
(test "destructuring is lenient" (loop for (a (b) nil . c) in '((1 (2 3) 4 5) (6)) collect (list a b c)) ((1 2 (5)) (6 nil nil)))
(test "hash tables"
      (let ((table (make-hash-table)))
        (setf (gethash 1 table) '(2 3))
        (loop for k being the hash-keys of table using (hash-value (a b)) collect (list k a b)))
      ((1 2 3)))
(test "packages" (loop for s being the external-symbols of :cl count t) 978)

(deftype small () '(unsigned-byte 4))
(test "with gives each type its default" (loop with (a b c d) of-type (fixnum double-float string small) return (list a b c d)) (0 0d0 nil 0))
(test "with binds in sequence, and in parallel with and" (let ((a 1)) (loop with a = 2 and b = a with (c) = (list a) return (list b c))) (1 2))
(test "a type that excludes NIL and zero" (loop for s of-type string in '("a") for n of-type (integer 5 6) in '(5) collect (cons s n)) (("a" . 5)))

(test "lists accumulate together" (loop for x in '(1 2) collect x append '(a) nconc (list) nconc (list 'b)) (1 a b 2 a b))
(test "into is up to date on each pass" (loop for x in '(1 2) collect x into xs collect (length xs)) (1 2))
(test "into does not hide a variable from the drivers" (let ((xs '(1 2))) (loop for x in xs sum x into xs finally (return xs))) 3)
(test "numbers accumulate" (loop for x in '(-3 -1 -2) sum x into s count t into s maximize x into m minimize x into n finally (return (list s m n))) (-3 -1 -3))
(test "it is the value of the test" (loop for x in '(1 nil 2) when (and x (- x)) collect it else collect :no) (-1 :no -2))
(test "else belongs to the nearest open conditional"
      (loop for i below 4 when (evenp i) when (zerop i) collect :zero end else collect i and collect :odd)
      (:zero 1 :odd 3 :odd))
(test "always, never and thereis" (list (loop for x in '(1) always x) (loop for x in '(1) never x) (loop for x in '(nil 2) thereis x)) (t nil 2))
(test-error "a conditional cannot hold a termination test" (loop for x in '(1) when x always x) program-error)
(test "loop-finish runs the epilogue, and return does not"
      (list (loop do (loop-finish) finally (return 1)) (loop named outer do (loop return 0) return 2 finally (return-from outer 3)))
      (1 2))

(test-error "an unknown keyword" (loop for x in nil colect x) program-error)
(test-error "a clause that is cut short" (loop for x in) program-error)
(test-error "a variable bound twice" (loop for (x x) in nil) program-error)
(test-error "two directions" (loop for i downfrom 1 below 3) program-error)
(test-error "two kinds of result" (loop repeat 1 collect 1 sum 2) program-error)
(test-error "a result from a test and an accumulation" (loop repeat 1 collect 1 always t) program-error)
(test "the error shows the clause"
      (handler-case (macroexpand '(loop for x over y)) (error (c) (and (search "(FOR X OVER)" (princ-to-string c)) t)))
      t)
