;;; Calls, conditionals, sequencing and multiple values.

(test "apply spreads its last argument" (list (apply #'list 1 2 '(3 4)) (apply 'list '())) ((1 2 3 4) nil))
(test-error "apply needs a list" (apply #'list 1 2) type-error)
(test "funcall passes all values on" (funcall 'funcall #'values 1 2) 1 2)
(test-error "funcall refuses a macro" (funcall 'when t) undefined-function)
(test "complement and constantly" (list (funcall (complement #'eq) 1 2) (funcall (constantly 3) 1 2)) (t 3))
(test "identity gives one value" (identity (values 1 2)) 1)
(test "a function knows its name" (nth-value 2 (function-lambda-expression #'(setf car))) (setf car))

(test "and and or pass on the values of the last form only"
      (list (multiple-value-list (and 1 (values 2 3))) (multiple-value-list (or (values 1 2) 3))
            (multiple-value-list (or (values))) (and) (or))
      ((2 3) (1) nil t nil))
(test "a cond clause without a body gives its test's first value" (cond (nil 1) ((values 2 3))) 2)
(test "a long cond does not nest macro calls"
      (eval `(cond ,@(loop for i below 500 collect `((eql ,i 499) ,i)))) 499)
(test "case compares with eql" (list (case 1.5 (1.5 :a)) (case 'b ((a b) :b)) (case nil (nil :no) ((nil) :yes))) (:a :b :yes))
(test "a default clause may be empty" (case 1 (2 3) (otherwise)) nil)
(test-error "a default clause comes last" (eval '(case 1 (t 1) (2 2))) program-error)
(test "t is an ordinary key in ecase" (ecase t (otherwise 1) (t 2)) 2)
(test "ecase tells what it expected"
      (handler-case (ecase 3 (1) ((2 a))) (type-error (c) (type-error-expected-type c))) (member 1 2 a))
(test "typecase takes the first clause that fits" (typecase 1 (symbol :a) (integer :b) (number :c)) :b)
(test "ccase stores a new key and tries again"
      (let ((x (list 0))) (handler-bind ((type-error (lambda (c) (store-value 2 c)))) (list (ccase (car x) (2 :two)) x)))
      (:two (2)))

(test "prog has a block and tags" (prog ((n 0)) again (when (< (incf n) 3) (go again)) (return n)) 3)
(test "prog1 and prog2 give one value" (multiple-value-call #'list (prog1 (values 1 2) 3) (prog2 1 (values 2 3) 4)) (1 2))
(test "missing values are NIL" (multiple-value-bind (a b c) (values 1 2) (list a b c)) (1 2 nil))
(test "multiple-value-setq gives the first value" (let (a b) (list (multiple-value-setq (a b) (values 1 2 3)) a b)) (1 1 2))
(test "nth-value with a literal and a computed index" (list (nth-value 1 (values 1 2)) (nth-value (+ 1 1) (values 1 2))) (2 nil))
(test "the predicate and the type agree that a generic function is compiled"
      (list (compiled-function-p #'print-object) (typep #'print-object 'compiled-function)) (t t))
