;;; Documentation, and the tools for looking at an image.

(defmacro output-has (text form) `(and (search ,text (with-output-to-string (*standard-output*) ,form)) t))
(defun twice (x &optional y) "Doubles." (declare (ignore y)) (* 2 x))
(defmacro quoted (form) "Quotes." `',form)
(define-compiler-macro twice (&whole form &rest arguments) "Declines." (declare (ignore arguments)) form)
(defvar *counted* 1 "Counts.")
(deftype digit () "A digit." '(mod 10))
(defstruct point "A point." x)
(defclass shape () ((side :initform 4)) (:documentation "A shape."))
(defgeneric area (shape) (:documentation "Measures."))
(define-method-combination gather :documentation "Gathers.")

(test "each definer's documentation"
      (loop for (name type) on '(twice function quoted function twice compiler-macro *counted* variable digit type
                                 point structure point type shape type area function gather method-combination)
            by #'cddr collect (documentation name type))
      ("Doubles." "Quotes." "Declines." "Counts." "A digit." "A point." "A point." "A shape." "Measures." "Gathers."))
(test "a name and its function share a string" (progn (setf (documentation 'twice 'function) "New.") (documentation #'twice t)) "New.")
(test "a name needs no definition" (progn (setf (documentation '(setf absent) 'function) "Soon.") (documentation '(setf absent) 'function)) "Soon.")

(test "describe shows lambda lists" (list (output-has "(X &OPTIONAL Y)" (describe 'twice)) (output-has "(FORM)" (describe 'quoted)) (output-has "(FORM)" (describe 'time))) (t t t))
(test "describe shows slots" (list (output-has "SIDE: 4" (describe (make-instance 'shape))) (output-has "X: 1" (describe (make-point :x 1)))) (t t))
(defmethod describe-object ((object shape) stream) (write-string "Four sides." stream))
(test "describe calls describe-object" (output-has "Four sides." (describe (make-instance 'shape))) t)
(test "inspect walks into a part" (with-input-from-string (*standard-input* "1") (output-has "Code: 97" (inspect '(#\a)))) t)
(test "apropos-list" (apropos-list "rplac" :cl) (rplaca rplacd))
(test "disassemble lists bytecode" (list (output-has "registers" (disassemble 'twice)) (output-has "registers" (disassemble '(lambda (x) x)))) (t t))

(defun traced-output (function &rest arguments) (with-output-to-string (*trace-output*) (apply function arguments)))
(test "trace shows calls and values" (progn (trace twice) (traced-output 'twice 2)) "  0: (TWICE 2)
  0: TWICE returned 4
")
(test "a trace outlives a redefinition" (progn (defun twice (x) (+ x x)) (plusp (length (traced-output 'twice 2)))) t)
(test "untrace" (list (trace) (untrace) (trace) (traced-output 'twice 2)) ((twice) t nil ""))
(test "a traced generic function takes methods"
      (let ((*trace-output* (make-broadcast-stream))) (trace area) (defmethod area ((x t)) 1) (prog1 (area 0) (untrace)))
      1)
(test-error "a macro cannot be traced" (trace quoted) error)

(test "dribble records output"
      (let ((*standard-output* (make-broadcast-stream)))
        (dribble "/record.txt") (princ "kept") (dribble)
        (with-open-file (s "/record.txt") (values (read-line s))))
      "kept")
(test "identity" (list (lisp-implementation-type) (situ:environment-variable "SITU_ABSENT")) ("Situ" nil))
(test-error "an exit status is a byte" (situ:exit 256) type-error)
