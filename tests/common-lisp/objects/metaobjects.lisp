;;; Introspection, and programs' own metaclasses.

(defclass animal () ((legs :initarg :legs :initform (+ 2 2) :type integer :accessor legs)) (:default-initargs :legs 4))
(defclass bird (animal) ((legs :type (integer 0 2)) (kind :allocation :class)))

(test "effective slots"
      (mapcar (lambda (slot)
                (list (situ:slot-definition-name slot) (situ:slot-definition-allocation slot)
                      (situ:slot-definition-initargs slot) (situ:slot-definition-initform slot)
                      (situ:slot-definition-type slot)))
              (situ:class-slots (find-class 'bird)))
      ((legs :instance (:legs) (+ 2 2) (and (integer 0 2) integer)) (kind :class nil nil t)))
(test "direct slots" (situ:slot-definition-writers (first (situ:class-direct-slots (find-class 'animal)))) ((setf legs)))
(test "default initargs" (butlast (first (situ:class-default-initargs (find-class 'bird)))) (:legs 4))
(test "subclasses include those not yet used" (mapcar #'class-name (situ:class-direct-subclasses (find-class 'pathname))) (logical-pathname))
(test "a prototype is not initialized" (slot-boundp (situ:class-prototype (find-class 'bird)) 'legs) nil)

(defgeneric feed (animal food) (:method ((a bird) (food (eql :seed))) (list food (call-next-method))) (:method (a food) 'fed))
(test "methods"
      (destructuring-bind (method &rest next) (compute-applicable-methods #'feed (list (make-instance 'bird) :seed))
        (list (situ:method-lambda-list method) (situ:eql-specializer-object (second (situ:method-specializers method)))
              (situ:generic-function-name (situ:method-generic-function method))
              (funcall (situ:method-function method) '(1 2) next)))
      ((a food) :seed feed (2 fed)))
(test "a method made from a function"
      (progn (add-method #'feed (make-instance 'standard-method :lambda-list '(a b) :specializers (list (find-class 'string) (find-class t))
                                                                :function (lambda (arguments next) (list arguments (length next)))))
             (feed "a" 1))
      (("a" 1) 1))

(defclass counting-class (standard-class) ((made :initform 0 :accessor made) (label :initarg :label :reader label)))
(test-error "a new metaclass must validate its superclasses" (defclass refused () () (:metaclass counting-class)) error)
(defmethod situ:validate-superclass ((class counting-class) (superclass standard-class)) t)
(defmethod make-instance :after ((class counting-class) &key) (incf (made class)))
(defclass sheep (animal) () (:metaclass counting-class) (:label wool))
(test "a metaclass has slots, initargs and methods"
      (list (legs (make-instance 'sheep)) (made (find-class 'sheep)) (label (find-class 'sheep)))
      (4 1 (wool)))
(test "an anonymous class" (legs (make-instance (make-instance 'standard-class :direct-superclasses (list (find-class 'animal))))) 4)

(defclass tagged-function (standard-generic-function) ((tag :initform 'tag :reader tag)) (:metaclass situ:funcallable-standard-class))
(defclass tagged-method (standard-method) ((tag :initform 'method-tag :reader tag)))
(defgeneric tagged (x) (:generic-function-class tagged-function) (:method-class tagged-method))
(test "classes of generic functions and methods" (list (tag (defmethod tagged (x) x)) (tag #'tagged) (tagged 1)) (method-tag tag 1))
(defclass adder () () (:metaclass situ:funcallable-standard-class))
(test "a funcallable instance"
      (let ((adder (make-instance 'adder))) (situ:set-funcallable-instance-function adder #'+) (funcall adder 1 2))
      3)
(test-error "a slot definition needs a name" (make-instance 'situ:standard-direct-slot-definition) error)

(defclass located () ((a :initform 1 :reader located-a) (b :initform 2)))
(defmethod located-a ((key (eql :located))) 0)
(test "the methods of a specializer"
      (list (mapcar #'situ:generic-function-name (situ:specializer-direct-generic-functions (find-class 'located)))
            (length (situ:specializer-direct-methods (situ:intern-eql-specializer :located))))
      ((located-a) 1))
(test "slots by location"
      (let ((object (make-instance 'located))) (incf (situ:standard-instance-access object 1)) (slot-value object 'b)) 3)
(defclass optioned-class (standard-class) ((option :initarg option :reader class-option)))
(defmethod situ:validate-superclass ((class optioned-class) (superclass standard-class)) t)
(test "the option of a metaclass may be dotted"
      (class-option (defclass optioned () () (:metaclass optioned-class) (option . 5))) 5)
