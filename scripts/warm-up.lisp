;;; What most runs do. The build runs this once, so that the code cache has the JavaScript functions that it needs.
(defpackage "WARM-UP" (:use "COMMON-LISP") (:export "MAIN"))
(in-package "WARM-UP")

(defvar *total* 0)
(defmacro twice (form) `(progn ,form ,form))
(defstruct point x y)
(defclass shape () ((corner :initarg :corner :accessor corner)))
(defclass square (shape) ((side :initform 1 :type fixnum :reader side)) (:documentation "A square."))
(define-condition bad-shape (error) ((shape :initarg :shape :reader bad-shape)))
(defgeneric size (shape &key scale))
(defmethod size ((shape shape) &key (scale 1)) (* scale (point-x (corner shape))))
(defmethod size :around ((shape square) &key &allow-other-keys) (+ (side shape) (call-next-method)))
(defmethod initialize-instance :after ((shape square) &key) (incf (slot-value shape 'side)))
(declaim (inline tally) (type fixnum *total*))
(defconstant +turns+ 1000)

(defun tally (text)
  (let ((counts (make-hash-table :test #'equal)))
    (dotimes (turn +turns+ counts)
      (when (char= (char text (mod turn (length text))) #\a) (incf (gethash (subseq text 1) counts 0))))))

(defun mix (seed)
  (let ((state seed) (mean 0d0) (points (make-array 4 :element-type 'double-float)))
    (dotimes (turn +turns+ (list state mean))
      (setf state (ldb (byte 64 0) (logxor (* state 31) (ash state -7)))
            mean (catch 'done (/ (+ mean (aref points (logand turn 3)) (point-x (make-point :x turn))) 2))))))

(defmacro with-each ((item list &optional result) &body body)
  "Runs BODY for each item."
  (let ((tail (gensym "TAIL")))
    `(do ((,tail ,list (cdr ,tail))) ((endp ,tail) ,result) (let ((,item (first ,tail))) ,@body))))

(defgeneric parts (shape) (:documentation "Its parts.") (:method ((shape (eql :none))) '()))

(defun classify (items table &aux found)
  (declare (optimize (speed 1) (safety #.(1+ 0))) (type list items) (ignorable table))
  (labels ((depth (tree &optional (level 0)) (if (and (consp tree) (< -1 level 9)) (depth (cadr tree) (1+ level)) level))
           (note (kind) (push kind found)))
    (with-each (item items)
      (cond ((or (null item) (member item '(a b) :test #'eq)) (return))
            ((assoc item table) (pop found))
            (t (note (typecase item ((or string (integer 0 9)) :small) (otherwise (case item ((#\Space 1) :one) (t (depth item))))))))))
  (multiple-value-bind (half rest) (floor (length found) 2)
    (destructuring-bind (first . others) (mapcar #'list found)
      (unless #+situ (zerop rest) #-situ nil (setf (car first) half))
      (loop with limit = 3 for index from 0 below limit for other on others
            when (evenp index) collect index into evens else sum index into total
            finally (return (unwind-protect (values evens total) (dolist (each found) (check-type each atom))))))))

(defun main (items &key (step 1))
  (loop for item in items do (twice (incf *total* (* item step))))
  (tally (concatenate 'string "a" (coerce (reverse (vector #\b #\c)) 'simple-string)))
  (handler-case (format nil "~A ~S~%" *total* (size (make-instance 'square :corner (make-point :x 1))))
    (bad-shape () nil)))

(main '(1 2 3))
(classify '(1 2.5 "3") '())
(dotimes (turn 3) (mix 18446744073709551557))

(eval-when (:execute)
  (load (compile-file *load-truename* :output-file (situ:parse-native-namestring (format nil "~A/out" (first (situ:arguments)))))))
