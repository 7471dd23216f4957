;;; typep, deftype, type-of, coerce and upgrading.

(defmacro both (form type)
  "What the open-coded test and the function say, if they agree."
  `(let ((open (typep ,form ',type)) (called (funcall 'typep ,form ',type)))
     (if (eq open called) open :disagree)))

(test "integer ranges"
      (list (both 5 (integer 0 5)) (both 5 (integer 0 (5))) (both 256 (unsigned-byte 8)) (both -128 (signed-byte 8))
            (both 3 (mod 4)) (both 1.0 (integer 0 5)) (both (expt 2 63) (unsigned-byte 64)))
      (t nil nil t t nil t))
(test "fixnums are the safe integers"
      (list (both (1- (expt 2 53)) fixnum) (both (expt 2 53) fixnum) (both (expt 2 53) bignum)) (t nil t))
(test "other reals"
      (list (both 1/2 ratio) (both 1 ratio) (both 1/2 (rational (1/2))) (both 1d0 long-float) (both 1.0 short-float)
            (both -0.0 (float 0.0)) (both 0.5 (real 0 1)))
      (t nil nil t t t t))
(test "complexes" (list (both #c(1 2) (complex integer)) (both #c(1 9) (complex (mod 6))) (both 1 complex)) (t nil nil))
(test "characters" (list (both #\a standard-char) (both #\Tab standard-char) (both (code-char 200) base-char)) (t nil nil))
(test "conses" (list (both '(1 a) (cons integer (cons symbol null))) (both '(1 . 2) (cons * list)) (both nil (cons))) (t nil nil))
(test "members compare by eql" (list (both 1.5 (member a 1.5)) (both (list 1) (member (1))) (both 0.0 (eql -0.0))) (t nil nil))
(test "arrays"
      (list (both "ab" (simple-array character (2))) (both "ab" (array t)) (both #2a((1 2)) (array * (1 *)))
            (both #2a((1 2)) (array * 1)) (both (make-array 2 :adjustable t) simple-array)
            (both (make-array 2 :element-type '(mod 200)) (vector (unsigned-byte 8))))
      (t nil t nil nil t))
(test "and tests from left to right" (both 'a (and integer (satisfies evenp))) nil)
(test "satisfies calls the global function"
      (progn (defun smallp (x) (< x 5)) (flet ((smallp (x) (> x 5))) (list (smallp 1) (typep 1 '(satisfies smallp)))))
      (nil t))
(test "the object is evaluated once" (let ((n 0)) (typep (incf n) '(or cons symbol (integer 5 6))) n) 1)
(test "a class is a specifier" (list (typep 1 (find-class 'integer)) (typep nil (find-class 'sequence))) (t t))
(test-error "an undefined type" (typep 1 'no-such-type) error)
(test-error "a function's signature" (typep #'car '(function (t) t)) error)
(test-error "a values type" (typep 1 '(values integer)) error)
(test-error "a bound of the wrong type" (typep 1 '(integer 0.5)) error)
(test-error "a name that needs arguments" (typep 1 'member) error)

(deftype square (&optional element size) "Documented." `(array ,element (,size ,size)))
(test "a deftype's parameters default to *" (list (both #2a((1)) square) (both #2a((1)) (square t 2))) (t nil))
(test "a redefinition is noticed"
      (let ((type '(or null changing)))
        (list (progn (eval '(deftype changing () 'integer)) (typep 1 type))
              (progn (eval '(deftype changing () 'symbol)) (typep 1 type))))
      (t nil))
(test "a specifier that is changed is parsed again"
      (let ((type (list 'integer 0 5))) (list (typep 3 type) (progn (setf (third type) 1) (typep 3 type))))
      (t nil))
(deftype endless () '(or null endless))
(test-error "a type that never stops expanding" (funcall 'typep 1 'endless) simple-error)
(test-error "the standard's types are locked" (deftype list () 'cons) package-error)

(test "type-of"
      (mapcar #'type-of (list 1 -5 1/2 1d0 #\a :a nil t '(1) "ab" #(1) #*1 #2a((1)) #c(1.0 2.0) *package*))
      (bit fixnum ratio double-float standard-char keyword null boolean cons (simple-array character (2))
       (simple-vector 1) (simple-bit-vector 1) (simple-array t (1 1)) (complex single-float) package))

(test "coerce to numbers"
      (list (coerce 1/2 'float) (coerce 1 'double-float) (coerce 1 'complex) (coerce 1.0 'complex)
            (coerce 1 '(complex float)) (coerce #c(1 2) '(complex double-float)))
      (0.5 1d0 1 #c(1.0 0.0) #c(1.0 0.0) #c(1d0 2d0)))
(test "coerce to characters" (list (coerce "a" 'character) (coerce 'a 'character)) (#\a #\A))
(test "coerce to functions" (list (funcall (coerce '(lambda () 1) 'function)) (funcall (coerce '1+ 'function) 1)) (1 2))
(test "coerce to sequences" (list (coerce "ab" 'list) (coerce '(1 0) '(vector bit 2))) ((#\a #\b) #*10))
(test-error "no float becomes an integer" (coerce 1.0 'integer) type-error)
(test-error "the result must be within the type" (coerce 2 '(float 0.0 1.0)) type-error)
(test-error "nothing is of type NIL" (coerce '(1) nil) type-error)
(test-error "a macro is not a function" (coerce 'when 'function) error)

(test "upgrading"
      (mapcar #'upgraded-array-element-type
              '((member 0 1) (mod 200) (integer -1 200) standard-char (or base-char extended-char) float (and cons symbol)
                (and bit (satisfies evenp)) (double-float 0d0)))
      (bit (unsigned-byte 8) (signed-byte 16) base-char character t nil bit double-float))
(test-error "the parts of a complex are reals" (upgraded-complex-part-type 'symbol) error)
(test-error "a type's name cannot be a declaration" (proclaim '(declaration square)) simple-error)

(test "a result type follows its redefinition"
      (loop for element in '(character bit t)
            do (eval `(deftype changing-vector () '(vector ,element)))
            collect (array-element-type (coerce '() 'changing-vector))
            collect (array-element-type (make-sequence 'changing-vector 1)))
      (character character bit bit t t))
(test "a specifier that has been changed is read again"
      (let ((type (list 'vector 'bit)))
        (list (array-element-type (coerce '(1) type))
              (progn (setf (second type) t) (array-element-type (coerce '(1) type)))))
      (bit t))
(test "many types in turn"
      (loop with types = (loop for limit below 20 collect `(integer 0 ,limit))
            repeat 2 collect (count-if (lambda (type) (typep 15 type)) types))
      (5 5))
(test "coerce to a constant type gives an object of that type itself, and converts any other"
      (flet ((simple (x) (coerce x '(simple-array character (*)))))
        (let ((string (make-string 2 :initial-element #\a)))
          (list (eq (simple string) string) (simple '(#\b))
                (simple (make-array 3 :element-type 'character :initial-element #\c :fill-pointer 1)))))
      (t "b" "c"))
(test-error "coerce checks a length" (coerce (list #\a) '(simple-array character (2))) type-error)
(test "a class against objects that are no instances"
      (progn (defstruct class-test-structure)
             (defclass class-test-class () ())
             (loop for type in '(structure-object class-test-class standard-object function condition)
                   collect (loop for object in (list nil '(1) 1 "" (make-class-test-structure) (make-instance 'class-test-class) #'car #'print-object)
                                 for index from 0
                                 when (typep object type) collect index)))
      ((4) (5) (5 7) (6 7) ()))
(test "a class against other types"
      (loop for type in '(standard-object structure-object string integer (not string))
            collect (multiple-value-list (subtypep 'standard-class type)))
      ((t t) (nil t) (nil t) (nil t) (t t)))
