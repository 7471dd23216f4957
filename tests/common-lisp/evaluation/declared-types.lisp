(defstruct parcel weight)
(defun odd-with-values-p (number) (values (oddp number) :noise :noise))

(defun safely (parcel) (declare (type parcel parcel) (optimize (safety 3))) parcel)
(defun usually (parcel) (declare (type parcel parcel)) parcel)
(test-error "safe code checks a type of any kind" (safely 1) type-error)
(test "the usual safety believes it" (usually 1) 1)
(test-error "an assignment is checked too"
            (let ((colour :red)) (declare (type (member :red :blue) colour) (optimize safety)) (setq colour (identity :green)))
            type-error)
(test "a check that runs Lisp code keeps the values"
      (locally (declare (optimize safety)) (multiple-value-list (the (satisfies odd-with-values-p) (floor 7 2))))
      (3 1))
(test "loop starts its variables with values of their types"
      (locally (declare (optimize safety)) (loop for each of-type parcel in (list (make-parcel :weight 2)) sum (parcel-weight each)))
      2)

(defun first-count (counts) (declare (type (simple-array fixnum (*)) counts)) (aref counts 0))
(defun first-small (counts) (declare (type (simple-array (integer 0 1000) (*)) counts)) (aref counts 0))
(test "a declared element type is upgraded as make-array's is"
      (list (first-count (make-array 1 :element-type 'fixnum :initial-element 3))
            (first-small (make-array 1 :element-type '(integer 0 1000) :initial-element 4)))
      (3 4))
(test-error "an array of another element type is refused" (first-small (vector 1)) type-error)
