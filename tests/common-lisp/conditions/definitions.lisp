;;; define-condition.

(define-condition trouble (error)
  ((size :initarg :size :initform 1 :accessor trouble-size))
  (:report (lambda (c stream) (format stream "Trouble of size ~D." (trouble-size c))))
  (:documentation "Some trouble."))
(define-condition big-trouble (trouble) () (:default-initargs :size 10))
(define-condition quiet () () (:report "Hush."))
(define-condition worded (simple-condition trouble) ())

(test "the name is returned" (define-condition plain () ()) plain)
(test "the default parent is condition" (list (typep (make-condition 'quiet) 'condition) (typep (make-condition 'quiet) 'standard-object)) (t nil))
(test "slots have initforms and accessors" (let ((c (make-condition 'trouble))) (incf (trouble-size c)) (trouble-size c)) 2)
(test "reports and default initargs are inherited" (princ-to-string (make-condition 'big-trouble)) "Trouble of size 10.")
(test "a report may be a string" (princ-to-string (make-condition 'quiet)) "Hush.")
(test "the most specific report is used" (princ-to-string (make-condition 'worded :format-control "Words.")) "Words.")
(test "documentation" (documentation 'trouble 'type) "Some trouble.")
(test "a redefinition drops the report"
      (progn (define-condition quiet () ()) (princ-to-string (make-condition 'quiet))) "A condition of the type QUIET was signalled.")
(test-error "a parent must be a condition type" (define-condition wrong (standard-object) ()) error)
(test-error "an unknown option is refused" (eval '(define-condition wrong () () (:metaclass standard-class))) program-error)

(define-condition measured (trouble) ())
(defmethod initialize-instance :after ((c measured) &key (factor 1)) (setf (trouble-size c) (* factor (trouble-size c))))
(test "initialization methods run for make-instance alone, as in SBCL"
      (list (trouble-size (make-instance 'measured :size 2 :factor 3)) (trouble-size (make-condition 'measured :size 2)))
      (6 2))
