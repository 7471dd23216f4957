;;; Defining classes, inheritance and slots.

(defclass point () ((x :initarg :x :initform 0 :accessor point-x) (y :initarg :y :reader point-y :writer set-y)))
(defclass counted () ((count :allocation :class :initform 0 :initarg :count :accessor counted-count)))
(defclass counted-point (point counted) ((x :initarg :abscissa :type integer)))
(defun precedence (name) (mapcar #'class-name (situ:class-precedence-list (find-class name))))

(test "built-in classes" (mapcar (lambda (x) (class-name (class-of x))) (list 1 nil 'a '(1) #\a 1/2 #'car #'print-object))
      (fixnum null symbol cons character ratio function standard-generic-function))
(test "standard-class is its own class" (eq (class-of (find-class 'standard-class)) (find-class 'standard-class)) t)
(test "null is a symbol before it is a list" (precedence 'null) (null symbol list sequence t))
(test "accessors"
      (let ((p (make-instance 'point :y 2)))
        (incf (point-x p) 5)
        (list (point-y p) (set-y 3 p) (point-x p) (point-y p)))
      (2 3 5 3))
(test "initargs are united and the initform is inherited"
      (mapcar #'point-x (list (make-instance 'counted-point :x 1) (make-instance 'counted-point :abscissa 2)
                              (make-instance 'counted-point)))
      (1 2 0))
(test "a shared slot is shared with subclasses"
      (let ((a (make-instance 'counted))) (make-instance 'counted-point :count 7) (counted-count a))
      7)

(defclass base () ())
(defclass left (base) ())
(defclass right (base) ())
(defclass both (left right) ())
(test "a shared superclass follows all its subclasses" (precedence 'both) (both left right base standard-object t))
(test-error "contradictory orders" (defclass muddle (base left) ()) error)
(test "a refused definition leaves no class" (find-class 'muddle nil) nil)
(test "a refused redefinition leaves the class as it was"
      (progn (ignore-errors (defclass both (base left) ())) (precedence 'both))
      (both left right base standard-object t))
(test-error "a class cannot inherit from itself" (defclass base (both) ()) error)
(test-error "a built-in class cannot be a superclass" (defclass my-list (list) ()) error)
(test-error "a slot named twice" (eval '(defclass twice () (a a))) program-error)
(test-error "an unknown slot option" (eval '(defclass odd () ((a :colour red)))) program-error)

(defclass early (late) ((a :initform 1)))
(test-error "no instance while a superclass is undefined" (make-instance 'early) error)
(defclass late () ((b :initform 2)))
(test "a forward reference is resolved" (with-slots (a (c b)) (make-instance 'early) (list a c)) (1 2))

(test "an unbound slot"
      (let ((p (make-instance 'point)))
        (handler-case (point-y p) (unbound-slot (c) (list (cell-error-name c) (eq p (unbound-slot-instance c))))))
      (y t))
(test "slot-makunbound, slot-boundp and slot-exists-p"
      (let ((p (make-instance 'point)))
        (list (slot-boundp p 'x) (slot-boundp (slot-makunbound p 'x) 'x) (slot-exists-p p 'x) (slot-exists-p 1 'x)))
      (t nil t nil))
(defmethod slot-missing (class (object left) name operation &optional value) (values (list name operation value) 2))
(test "slot-missing gives one value, and setf ignores it"
      (let ((x (make-instance 'left)))
        (list (multiple-value-list (slot-value x 'q)) (setf (slot-value x 'q) 1) (slot-boundp x 'q)))
      (((q slot-value nil)) 1 t))
(test "with-accessors" (with-accessors ((x point-x)) (make-instance 'point) (setq x 4) x) 4)

(defstruct pair (head 0 :type integer) tail)
(test "the slots of a structure" (let ((p (make-pair :head 1))) (setf (slot-value p 'tail) 2) (list (slot-value p 'head) (pair-tail p))) (1 2))
(test-error "a structure's slot keeps its type" (setf (slot-value (make-pair) 'head) 'a) type-error)
(test "the slots of a condition" (progn (define-condition sour () ((level :initform 3))) (slot-value (make-condition 'sour) 'level)) 3)

(test "a second name for a class"
      (progn (setf (find-class 'spot) (find-class 'point)) (class-name (class-of (make-instance 'spot))))
      point)
(test-error "a call site notices that the name is gone"
            (flet ((make () (make-instance 'spot))) (make) (setf (find-class 'spot) nil) (make))
            error)
