;;; The options of defstruct, and the functions that it defines.

(test "it returns the name" (defstruct point "A point." (x 0) (y 0 :type fixnum) (tag :none :read-only t)) point)
(test "defaults" (let ((p (make-point :y 2))) (list (point-x p) (point-y p) (point-tag p))) (0 2 :none))
(test "called and open coded alike"
      (let ((p (apply 'make-point '(:x 1))))
        (funcall (fdefinition '(setf point-x)) 5 p)
        (incf (point-y p))
        (list (funcall 'point-x p) (point-y p) (point-p p) (funcall 'point-p 1) (type-of p)))
      (5 1 t nil point))
(test "copies are fresh" (let* ((p (make-point)) (q (copy-point p))) (setf (point-x q) 1) (list (point-x p) (point-x (copy-structure q)))) (0 1))
(test "a read-only slot has no writer" (fboundp '(setf point-tag)) nil)
(test "documentation" (documentation 'point 'structure) "A point.")
(test-error "an accessor needs its structure" (point-x 1) type-error)
(test-error "a constructor checks types" (make-point :y 'a) type-error)
(test-error "so does setf" (setf (point-y (make-point)) 'a) type-error)
(test-error "and the setf function" (funcall (fdefinition '(setf point-y)) 'a (make-point)) type-error)
(test-error "an unknown keyword" (make-point :z 1) program-error)

(defstruct (point3 (:include point (x 7)) (:conc-name point-)) z)
(test "inclusion" (let ((p (make-point3 :z 1))) (list (point-x p) (point-z p) (point-p p) (point3-p (make-point)))) (7 1 t nil))
(test "an inherited accessor of the same name still accepts the parent" (point-x (make-point)) 0)

(defstruct (boa (:constructor boa (a &optional b (c (1+ a) c-p) &rest d &key ((:other e)) &aux f (g 'g))))
  a (b 'b) c c-p d (e 'e) (f 0 :type fixnum) g (h 'h))
(test "a boa constructor"
      (let ((x (boa 1))) (list (boa-b x) (boa-c x) (boa-c-p x) (boa-e x) (boa-g x) (boa-h x) (boa-d (boa 1 2 3 :other 4)) (fboundp 'make-boa)))
      (b 2 nil e g h (:other 4) nil))

(defstruct (pair (:type list) :named (:initial-offset 1)) left right)
(defstruct (triple (:type list) :named (:include pair)) third)
(defstruct (octets (:type (vector (unsigned-byte 8))) (:initial-offset 1)) (low 1) (high 2))
(test "lists" (list (make-triple :left 1 :third 3) (pair-p (make-triple)) (triple-p (make-pair)) (pair-p '(1 . 2))) ((nil pair 1 nil triple 3) t nil nil))
(test "vectors" (let ((v (make-octets))) (setf (octets-high v) 9) (list v (array-element-type v))) (#(0 1 9) (unsigned-byte 8)))

(defun default-size () 1)
(defstruct sized (size (default-size)))
(test "an initial form does not see the caller's bindings" (flet ((default-size () 2)) (list (default-size) (sized-size (make-sized)))) (2 1))
(let ((count 0)) (defstruct counted (serial (incf count))))
(defstruct (recounted (:include counted)))
(test "an initial form keeps its lexical environment, even when included"
      (let ((count 10)) (list count (counted-serial (make-counted)) (counted-serial (make-recounted))))
      (10 1 2))
(defstruct callback (function #'car :type (function (t) t)) (next nil :type (or null callback)))
(test "a slot's type may be a signature, or the structure itself" (callback-p (callback-next (make-callback :next (make-callback)))) t)

(defstruct (shown (:print-function (lambda (object stream depth) (format stream "<~A ~A>" (shown-a object) depth)))) a)
(defstruct (plain (:include shown) (:print-object)))
(test "printing" (let ((*print-pretty* nil)) (prin1-to-string (list (make-shown :a 1) (make-plain)))) "(<1 1> #S(PLAIN :A NIL))")
(test "#S" (point-y (read-from-string "#S(point y 3)")) 3)
(test-error "#S needs a structure" (read-from-string "#S(pair)") reader-error)

(defvar *old* (make-sized))
(defstruct sized (size 5))
(test "a harmless redefinition keeps instances" (list (sized-size *old*) (sized-size (make-sized))) (1 5))
(test-error "another asks first" (eval '(defstruct sized size more)) simple-error)
(test "and can go on"
      (progn (handler-bind ((error #'continue)) (eval '(defstruct sized size (more 2))))
             (eval '(list (sized-p *old*) (sized-more (make-sized)))))
      (nil 2))
(defun point3-p (object) (list object))
(test "a later defun wins" (point3-p 1) (1))

(test-error "two slots with one name" (macroexpand '(defstruct twice a #:a)) program-error)
(test-error "an unknown option" (macroexpand '(defstruct (odd :colour))) program-error)
(test-error "an undefined parent" (macroexpand '(defstruct (orphan (:include nobody)))) program-error)
(test-error "a predicate needs a name to look for" (eval '(defstruct (nameless (:type list) (:predicate nameless-p)))) simple-error)
