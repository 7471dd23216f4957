;;; Slots that are declared to hold floats or words.

(deftype word () '(unsigned-byte 64))
(defstruct cell
  (single 0.0 :type single-float) (double 0d0 :type double-float)
  (half 0 :type (unsigned-byte 32)) (word 0 :type word) (signed 0 :type (signed-byte 64)))
(defstruct (larger (:include cell (word 1 :type (unsigned-byte 8)))) (any nil))
(defstruct (blank (:constructor make-blank (&aux x))) (x 1d0 :type double-float))

(defun contents (cell) (list (cell-single cell) (cell-double cell) (cell-half cell) (cell-word cell) (cell-signed cell)))
(defvar *cell* (make-cell :single 0.1 :double -0d0 :half 4294967295 :word 18446744073709551615 :signed -9223372036854775808))

(test "they keep their extremes" (contents *cell*) (0.1 -0d0 4294967295 18446744073709551615 -9223372036854775808))
(test "so does a copy" (equalp *cell* (copy-cell *cell*)) t)
(test "and what is printed and read" (equalp *cell* (read-from-string (prin1-to-string *cell*))) t)
(test "a fixnum comes back as one" (progn (setf (cell-word *cell*) 9007199254740991) (typep (cell-word *cell*) 'fixnum)) t)
(test "an including structure has them too" (contents (make-larger :half 2147483648)) (0.0 0d0 2147483648 1 0))
(test "by name" (progn (setf (slot-value *cell* 'double) 2d0) (list (slot-value *cell* 'double) (cell-double *cell*))) (2d0 2d0))
(test "one that is left uninitialized can be set" (let ((blank (make-blank))) (setf (blank-x blank) 2d0) (blank-x blank)) 2d0)
(test-error "a value of another type is refused" (setf (cell-word *cell*) (- (cell-half *cell*))) type-error)
(test-error "also by name" (setf (slot-value *cell* 'double) 1) type-error)
