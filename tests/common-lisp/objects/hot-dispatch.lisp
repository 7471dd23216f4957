;;; A generic function that has been called often enough to have its dispatch compiled.

(defclass cell () ((content :initarg :content :accessor content)))
(defclass twin (cell) ())
(defstruct pebble)
(defgeneric weigh (object))
(defmethod weigh ((object cell)) (content object))
(defmethod weigh ((object pebble)) :pebble)
(defmethod weigh ((object string)) :string)
(defparameter *cell* (make-instance 'cell :content 1))
(defun weights () (list (weigh *cell*) (weigh (make-pebble)) (weigh "s")))
(defun heat () (dotimes (i 3000) (weights) (setf (content *cell*) 1)))

(test "it gives the same results" (progn (heat) (weights)) (1 :pebble :string))
(test "it meets a new class" (weigh (make-instance 'twin :content 2)) 2)
(test-error "it counts its arguments" (weigh *cell* 1) program-error)
(test-error "it notices an unbound slot" (weigh (make-instance 'cell)) unbound-slot)
(test "it notices a new method" (progn (defmethod weigh :around ((object cell)) (list (call-next-method))) (weights)) ((1) :pebble :string))
(test "it notices a redefined class"
      (progn (heat) (defclass cell () ((before :initform 0) (content :initarg :content :accessor content))) (weights))
      ((1) :pebble :string))

(defgeneric hot-keyed (key &key by) (:method (key &key by) (list :other by)) (:method ((key (eql :a)) &key (by 1)) by) (:method ((key (eql 1.5)) &key by) (call-next-method key :by (- by))))
(dotimes (count 3000) (hot-keyed :a) (hot-keyed :b :by 2) (hot-keyed 2.5))
(test "an eql method that a hot function has not yet run" (list (hot-keyed :a :by 3) (hot-keyed (/ 3.0 2) :by 1) (hot-keyed :c)) (3 (:other -1) (:other nil)))
(test-error "a hot function still checks its keywords" (hot-keyed :a :size 1) program-error)
(test "a method that is added while a hot function is mapped"
      (progn (defmethod hot-keyed ((key (eql :define)) &key by) (declare (ignore by)) (defmethod hot-keyed ((key symbol) &key by) (declare (ignore by)) :new) 0)
             (dotimes (count 3000) (hot-keyed :b))
             (mapcar #'hot-keyed '(:b :define :b)))
      ((:other nil) 0 :new))

(defclass hot-made () ((a :initarg :a) (b :initform (list 2)) (c :initarg :c :allocation :class) (d) (e) (f :initarg :f)) (:default-initargs :f (list 6)))
(defmethod initialize-instance :after ((object hot-made) &key a f) (setf (slot-value object 'd) (cons a f)))
(defun hot-make (a) (let ((object (make-instance 'hot-made :c 3 :a a :a 0))) (loop for name in '(a b c d e f) collect (and (slot-boundp object name) (slot-value object name)))))
(test "a hot constructor does as a cold one" (remove-duplicates (loop repeat 400 collect (hot-make 1)) :test #'equal) ((1 (2) 3 (1 6) nil (6))))

(defvar *hot-step* 1)
(defclass hot-filled () ((a :initform (* 3 (+ 1 4))) (b :initform '(x)) (c :initform (- *hot-step*)) (d :initform 7 :allocation :class)
                         (e :initform (* 4503599627370496 4) :initarg :e) (f :initform (+ *hot-step* 1)) (g :initform (list 1)) (h :initform nil) (i)))
(defun hot-fill (&rest initargs)
  (let ((object (apply #'make-instance 'hot-filled initargs)))
    (prog1 (loop for name in '(a b c d e f g h i) collect (if (slot-boundp object name) (copy-tree (slot-value object name)) :unbound))
      (setf (slot-value object 'h) :changed (slot-value object 'd) 8 (first (slot-value object 'g)) 2))))
(test "a hot constructor stores constant initforms, and evaluates the others"
      (progn (dotimes (count 400) (hot-fill) (hot-fill :e 0)) (let ((*hot-step* 5)) (list (hot-fill) (hot-fill :e 0))))
      ((15 (x) -5 8 18014398509481984 6 (1) nil :unbound) (15 (x) -5 8 0 6 (1) nil :unbound)))

(defclass hot-site () ((a :initarg :a)))
(defclass hot-other-site () ((a :initarg :a)))
(defun hot-site (class) (let ((object (make-instance class :a 1))) (list (type-of object) (slot-value object 'a))))
(defun heat-site () (dotimes (count 2500 (hot-site 'hot-site)) (hot-site 'hot-site)))
(test "a hot call of make-instance notices another class, and a new method"
      (list (heat-site)
            (hot-site 'hot-other-site)
            (progn (defmethod initialize-instance :after ((object hot-site) &key) (incf (slot-value object 'a))) (hot-site 'hot-site))
            (heat-site)
            (progn (defclass hot-site () ((a :initarg :b))) (handler-case (hot-site 'hot-site) (program-error () :refused))))
      ((hot-site 1) (hot-other-site 1) (hot-site 2) (hot-site 2) :refused))
