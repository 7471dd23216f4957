;;; Creating instances, reinitializing them, changing their class and redefining it.

(defvar *log* '())
(defun note (x) (push x *log*) x)
(defmacro logged (&body body) `(let ((*log* '())) ,@body (reverse *log*)))

(defclass box () ((a :initarg :a :initform (note :initform) :reader box-a) (b :initarg :b :reader box-b))
  (:default-initargs :b (note :default)))
(defun make-box () (make-instance 'box :a 1))

(test "arguments, then defaults, then initforms"
      (list (logged (make-instance 'box)) (logged (make-instance 'box :b (note 1) :a (note 2))))
      ((:default :initform) (1 2)))
(test "the leftmost initarg wins" (box-a (make-instance 'box :a 1 :a 2)) 1)
(test "a class and initargs known only at run time" (box-b (apply #'make-instance (find-class 'box) '(:b 3))) 3)
(test-error "an invalid initarg" (make-instance 'box :c 1) program-error)
(test-error "an odd number of initargs" (apply #'make-instance 'box '(:a)) program-error)
(test-error "an initarg is a symbol" (shared-initialize (make-box) nil '(a) 1) program-error)
(test ":allow-other-keys" (box-a (make-instance 'box :c 1 :a 2 :allow-other-keys t)) 2)
(test "a call site notices new methods"
      (logged (make-box)
              (defmethod initialize-instance :after ((x box) &key c) (note (list :initialize c)))
              (defmethod shared-initialize :after ((x box) names &key) (note (list :shared names)))
              (make-box)
              (defmethod initialize-instance :before ((x box) &key) (note (slot-boundp x 'a)))
              (make-box))
      (:default :default (:shared t) (:initialize nil) :default nil (:shared t) (:initialize nil)))
(test "a method makes its keywords valid" (last (logged (make-instance 'box :c 5))) ((:initialize 5)))
(test "reinitializing uses no initforms"
      (let ((x (slot-makunbound (make-box) 'a))) (reinitialize-instance x :b 9) (list (slot-boundp x 'a) (box-b x)))
      (nil 9))
(test-error "reinitializing checks initargs" (reinitialize-instance (make-box) :c 1) program-error)

(defclass crate () ((a :reader crate-a) (size :initarg :size :initform 10 :reader crate-size)))
(defmethod update-instance-for-different-class :after ((old box) (new crate) &key) (note (box-b old)))
(test "change-class keeps common slots, fills new ones and shows the old"
      (let ((x (make-box))) (list (logged (change-class x 'crate)) (crate-a x) (crate-size x)))
      ((:default) 1 10))
(test "a failed change-class changes nothing"
      (let ((x (make-box))) (ignore-errors (change-class x 'crate :wrong 1)) (list (type-of x) (box-a x)))
      (box 1))

(defclass version () ((kept :initform 1 :accessor kept) (dropped :initform 2 :reader dropped) (common :allocation :class :initform 3)))
(defclass subversion (version) ())
(defmethod update-instance-for-redefined-class :after ((x version) added discarded values &key)
  (note (list added discarded values)))
(defun peek (x) (slot-value x 'kept))
(defvar *old* (list (make-instance 'version) (make-instance 'subversion)))
(setf (slot-value (first *old*) 'common) 4)
(list (kept (first *old*)) (peek (second *old*)))
(defclass version () ((added :initform 5) (kept :initform 0 :accessor kept) (common :allocation :class :initform 3)))
(test "cached accessors and slot-value update old instances, once"
      (logged (note (kept (first *old*))) (note (peek (second *old*))) (kept (first *old*)))
      (((added) (dropped) (dropped 2)) 1 ((added) (dropped) (dropped 2)) 1))
(test "a shared slot keeps its value" (with-slots (added common) (first *old*) (list added common)) (5 4))
(test "the old accessors go" (situ:generic-function-methods #'dropped) nil)
(test "the same slots again need no update"
      (logged (defclass version () (added (kept :accessor kept))) (kept (first *old*)))
      nil)
(test "make-instances-obsolete" (logged (make-instances-obsolete 'version) (kept (first *old*))) ((nil nil nil)))

(defclass saved () ((a :initarg :a) (b :initarg :b)))
(defmethod make-load-form ((x saved) &optional environment) (make-load-form-saving-slots x :environment environment))
(defstruct stored a)
(defmethod make-load-form ((x stored) &optional environment) (make-load-form-saving-slots x :environment environment))
(defvar *loaded*)
(defun write-source (text)
  (with-open-file (out "source.lisp" :direction :output :if-exists :supersede) (write-string text out))
  "source.lisp")
(test "a cycle of instances and structures survives a compiled file"
      (progn (load (compile-file (write-source "(setq *loaded* #.(let ((x (make-instance 'saved))) (setf (slot-value x 'a) (make-stored :a x)) x))")))
             (list (eq *loaded* (stored-a (slot-value *loaded* 'a))) (slot-boundp *loaded* 'b)))
      (t nil))
(test-error "there is no default load form" (make-load-form (make-box)) error)
(test "compiling makes names known, and defines nothing"
      (list (rest (multiple-value-list
                   (compile-file (write-source "(defclass later () ((a :accessor later-a)))
                                                (defclass latest (later) ())
                                                (defgeneric visit (x))
                                                (defmethod visit ((x later)) (setf (later-a x) (typep x 'latest)) (visit 1))"))))
            (find-class 'later nil) (fboundp 'later-a) (fboundp 'visit))
      ((nil nil) nil nil nil))
(test "one call site, several classes"
      (mapcar (lambda (class) (type-of (make-instance class))) (list 'saved 'crate (find-class 'saved) 'saved))
      (saved crate saved saved))
