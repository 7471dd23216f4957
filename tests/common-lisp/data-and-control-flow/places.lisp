;;; Places, and the macros that change them.

(defvar *log* '())
(defun note (tag value) (push tag *log*) value)
(defmacro order (form) `(let ((*log* '())) ,form (reverse *log*)))

(test "subforms come before the value" (order (setf (car (note 1 (list 0))) (note 2 0))) (1 2))
(test "a subform may assign the variable that gives the value"
      (let ((x (list 0)) (y 1)) (setf (car (progn (setq y 2) x)) y) x) (2))
(test "the value may assign the variable that a subform reads"
      (let* ((x (list 0)) (old x)) (setf (car x) (progn (setq x nil) 1)) old) (1))
(test "push evaluates its item first" (order (push (note 1 0) (car (note 2 (list nil))))) (1 2))
(test "incf reads the place after its delta" (let ((x 0)) (incf x (setq x 5))) 10)
(test "pushnew and pop" (let ((x (list 1))) (pushnew 1 x) (pushnew -1 x :key #'abs) (pushnew 2 x) (list (pop x) x)) (2 (1)))
(test "psetq and psetf assign in parallel"
      (let ((a 1) (b 2) (c (list 3))) (psetq a b b a) (psetf (car c) a a (car c)) (list a b c)) (3 1 (2)))
(test "shiftf and rotatef" (let ((a 1) (b 2) (c 3)) (rotatef a b c) (list (shiftf a b 9) a b c)) (2 3 9 1))
(test "rotatef moves several values" (let ((a 1) (b 2) (c 3) (d 4)) (rotatef (values a b) (values c d)) (list a b c d)) (3 4 1 2))
(test "a nested values place takes one value" (let (a (b 0) c) (setf (values (values a b) c) (values 1 2 3)) (list a b c)) (1 nil 2))
(test "getf and remf" (let ((p (list :a 1))) (incf (getf p :b 10)) (list (remf p :a) (remf p :c) p)) (t nil (:b 11)))
(test "ldb and mask-field" (let ((x 0) (y 0)) (setf (ldb (byte 2 2) x) 3 (mask-field (byte 2 2) y) 7) (list x y)) (12 4))
(test "apply as a place" (let ((a (make-array '(1 2) :initial-element 0))) (setf (apply #'aref a '(0 1)) 5) a) #2A((0 5)))
(test "the and symbol macros" (let ((x (list 1))) (symbol-macrolet ((y (car x))) (incf (the integer y)) x)) (2))
(test-error "a number is not a place" (eval '(setf 1 2)) program-error)
(test-error "setf needs pairs" (eval '(setf a)) program-error)

(defun set-head (list value) (setf (car list) value))
(defsetf head set-head)
(defsetf both (pair &key (scale 1)) (a d) `(setf (values (car ,pair) (cdr ,pair)) (values (* ,scale ,a) ,d)))
(define-setf-expander end (list)
  (let ((cell (gensym)) (new (gensym)))
    (values (list cell) `((last ,list)) (list new) `(setf (car ,cell) ,new) `(car ,cell))))
(define-modify-macro appendf (&rest lists) append)

(test "the short defsetf" (let ((x (list 1))) (setf (head x) 2) x) (2))
(test "the long defsetf" (let ((x (cons 0 0))) (setf (both x :scale 2) (values 1 3)) x) (2 . 3))
(test "define-setf-expander" (let ((x (list 1 2))) (incf (end x)) x) (1 3))
(test "define-modify-macro" (let ((x (list (list 1)))) (appendf (car x) '(2) '(3)) x) ((1 2 3)))
(test "a local function hides a setf expander"
      (flet ((head (x) x) ((setf head) (value x) (list value x))) (setf (head 1) 2)) (2 1))
(test "a local macro hides a setf expander"
      (macrolet ((head (x) `(cdr ,x))) (let ((x (list 1))) (setf (head x) 2) x)) (1 . 2))

(define-setf-expander broken () (error "Broken."))
(test "an error in a setf expander fails a compilation, as one in a macro does"
      (let ((*error-output* (make-string-output-stream))) (nth-value 2 (compile nil '(lambda () (setf (broken) 1)))))
      t)
(test "shiftf gives one value" (let ((a 1) (b 2)) (list (multiple-value-list (shiftf (values a b) (values 3 4))) a b)) ((1) 3 4))

(defsetf keyed (object &key (a 1) (b nil b-p) ((c c))) (new) `(list ,object ,a ,b ,b-p ,c ,new))
(test "the keywords of a defsetf may be computed"
      (let ((key :b)) (list (setf (keyed 0 key 5) 9) (setf (keyed 0 :a 2 key 3 :b 4) 9) (setf (keyed 0 'c 7) 9)))
      ((0 1 5 t nil 9) (0 2 3 t nil 9) (0 1 nil nil 7 9)))
(test-error "and are checked" (let ((key :z)) (setf (keyed 0 key 5) 9)) program-error)
