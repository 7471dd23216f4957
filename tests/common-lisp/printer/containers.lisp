;;; Lists, arrays, structures and other objects; abbreviation and sharing.

(defstruct point x y)
(defstruct (point-3 (:include point)) z)
(defclass thing () ())

(test "lists" (write-to-string '(a (b . c) 'd)) "(A (B . C) 'D)")
(test "a long list needs no stack"
      (mapcar (lambda (pretty) (char (write-to-string (make-list 100000) :pretty pretty :circle t) 1)) '(nil t))
      (#\N #\N))
(test "arrays" (write-to-string '(#(1 2) #*101 #2a((1 2) (3 4)) #0a5)) "(#(1 2) #*101 #2A((1 2) (3 4)) #0A5)")
(test "only active elements" (write-to-string (make-array 3 :fill-pointer 1 :initial-element 0)) "#(0)")
(test "*print-array* spares strings" (list (write-to-string "a" :array nil) (subseq (write-to-string #(1) :array nil) 0 2)) ("\"a\"" "#<"))
(test "structures" (write-to-string (make-point-3 :x 1 :z "a")) "#S(POINT-3 :X 1 :Y NIL :Z \"a\")")
(test "pathnames" (list (prin1-to-string #p"a/b.c") (princ-to-string #p"a/b.c")) ("#P\"a/b.c\"" "a/b.c"))
(test "a pathname that no namestring gives reads back" (pathname-type (read-from-string (write-to-string (make-pathname :type "a") :readably t))) "a")

(test "length" (write-to-string (list '(1 2 3) #(1 2 3) 3) :length 2) "((1 2 ...) #(1 2 ...) ...)")
(test "a dotted end does not count" (write-to-string '(1 2 . 3) :length 2) "(1 2 . 3)")
(test "slots count" (write-to-string (make-point) :length 1) "#S(POINT :X NIL ...)")
(test "level" (write-to-string (list 1 '(2) #(3) "s" (make-point)) :level 1) "(1 # # \"s\" #)")
(test "readably overrides the limits" (write-to-string '(1 (2) 3) :level 1 :length 1 :readably t :escape nil) "(1 (2) 3)")

(test "circular and shared" (write-to-string '#1=(#2=(a) #2# #3=#:g #3# b b . #1#) :circle t) "#1=(#2=(A) #2# #3=#:G #3# B B . #1#)")
(test "a shared tail" (write-to-string '((1 . #1=(2)) #1#) :circle t) "((1 . #1=(2)) #1#)")
(test "no label for what is cut off" (write-to-string '(#1=(a) #1#) :circle t :length 1) "((A) ...)")
(test "a circular structure" (let ((p (make-point))) (setf (point-x p) p) (write-to-string p :circle t)) "#1=#S(POINT :X #1# :Y NIL)")

(defun read-back (object) (read-from-string (write-to-string object :readably t)))
(test "a specialized array reads back" (array-element-type (read-back (make-array 2 :element-type '(unsigned-byte 8)))) (unsigned-byte 8))
(test "dimensions after a zero read back" (array-dimensions (read-back (make-array '(0 2)))) (0 2))
(test "a hash table reads back"
      (let ((table (make-hash-table :test 'equal)))
        (setf (gethash "a" table) '(1))
        (gethash "a" (read-back table)))
      (1) t)
(test "a random state reads back" (let ((state (make-random-state))) (= (random 1000000 (read-back state)) (random 1000000 state))) t)
(test-error "not without *read-eval*" (let ((*read-eval* nil)) (read-back (make-hash-table))) print-not-readable)
(test-error "an instance is not readable" (read-back (make-instance 'thing)) print-not-readable)

(test "an instance" (subseq (prin1-to-string (make-instance 'thing)) 0 9) "#<THING {")
(test "classes and functions" (format nil "~S ~S" (find-class 'thing) #'car) "#<STANDARD-CLASS THING> #<FUNCTION CAR>")
(test "print-unreadable-object"
      (with-output-to-string (out) (print-unreadable-object ((make-point) out :type t) (princ 1 out)))
      "#<POINT 1>")

(defclass node () ((next :accessor next)))
(defmethod print-object ((node node) stream) (format stream "<~S>" (next node)))
(test "sharing is found through methods"
      (let ((node (make-instance 'node))) (setf (next node) node) (write-to-string node :circle t))
      "#1=<#1#>")
(defmethod print-object ((number ratio) stream) (write-string "about " stream) (call-next-method))
(test "a method on a built-in class" (prin1-to-string '(1 1/2)) "(1 about 1/2)")

(defstruct empty)
(test "a structure without slots is a level too" (write-to-string (list (make-empty)) :level 1) "(#)")
