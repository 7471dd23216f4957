;;; When this was compiled, arrays of fixnums and of 64-bit integers were general arrays.

(deftype words () '(simple-array (unsigned-byte 64) (*)))

(defparameter *table* #.(make-array 2 :element-type '(unsigned-byte 64) :initial-contents '(1 18446744073709551615)))
(defparameter *grid* #.(make-array '(1 2) :element-type 'fixnum :initial-element 7))

(defstruct state (words *table* :type words))

(defun total (words)
  (declare (type words words))
  (loop for index below (length words) sum (aref words index)))

(defun corner (grid)
  (declare (type (simple-array fixnum (* *)) grid))
  (aref grid 0 1))

(let ((fresh (make-array 2 :element-type '(unsigned-byte 64) :initial-element 2)))
  (print (mapcar #'total (list *table* (copy-seq *table*) fresh (state-words (make-state)))))
  (print (list (typep *table* 'words) (typep fresh 'words) (corner *grid*))))
