;;; Open-coded functions and declarations take no object for one of another kind.

(defstruct sample a)
(defclass thing () ((a :initform 1)))
(defvar *objects*
  (list 1 1.5 1/2 #\a 'a nil '(1) "a" #(1) #*1 #2a((1)) (make-array 1 :element-type '(unsigned-byte 8))
        (make-array 1 :element-type 'character :adjustable t) #'car #'print-object (make-hash-table) *package* *readtable* #p"a"
        (make-random-state) (make-sample) (make-instance 'thing) (make-condition 'error)
        (make-string-input-stream "a") (make-string-output-stream) (make-broadcast-stream)))

(defmacro disagreements (form type)
  "The objects that FORM takes without being of TYPE, or refuses though they are."
  `(remove-if (lambda (x) (eq (handler-case (progn ,form t) (error () nil))
                              (and (funcall 'typep x ',type) t)))
              *objects*))

(test "schar" (disagreements (schar x 0) simple-string) nil)
(test "char" (disagreements (char x 0) string) nil)
(test "svref" (disagreements (svref x 0) simple-vector) nil)
(test "sbit" (disagreements (sbit x 0) bit-vector) nil)
(test "aref" (disagreements (aref x 0) vector) nil)
(test "length" (disagreements (length x) sequence) nil)
(test "cdr" (disagreements (cdr x) list) nil)
(test "a slot" (disagreements (sample-a x) sample) nil)
(test "a simple string" (disagreements (etypecase x (simple-string)) simple-string) nil)
(test "a declared string" (disagreements (the string x) string) nil)
(test "declared octets" (disagreements (the (simple-array (unsigned-byte 8) (*)) x) (vector (unsigned-byte 8))) nil)
