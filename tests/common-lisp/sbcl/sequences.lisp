;;; Extensible sequences. The values are SBCL's.

(defun sequence-p (object) (typep object 'sequence))
(defun all-even-p (sequence) (every #'evenp sequence))
(require :sb-sequence)

(defclass box (sequence standard-object) ((items :initarg :items :initform '() :reader items)))
(defmethod sb-sequence:length ((box box)) (length (items box)))
(defmethod sb-sequence:elt ((box box) index) (nth index (items box)))
(defmethod (setf sb-sequence:elt) (value (box box) index) (setf (nth index (items box)) value))
(defmethod sb-sequence:make-sequence-like ((box box) length &rest options)
  (make-instance 'box :items (apply #'sb-sequence:make-sequence-like '() length options)))
(defun box (&rest items) (make-instance 'box :items (copy-list items)))

(test "it is a sequence, even to code from before" (list (sequence-p (box)) (typep (box) 'vector) (all-even-p (box 2 4))) (t nil t))
(test "so not every sequence is a list or a vector" (subtypep 'sequence '(or list vector)) nil t)
(test "reading" (let ((box (box 1 2 3))) (list (length box) (elt box 1) (position 3 box) (reduce #'+ box) (coerce box 'list))) (3 2 2 6 (1 2 3)))
(test "new ones are of its class" (mapcar #'items (list (subseq (box 1 2 3) 1) (reverse (box 1 2)) (remove 1 (box 1 2)) (substitute 0 1 (box 1 2)))) ((2 3) (2 1) (2) (0 2)))
(test "changing" (mapcar #'items (list (sort (box 2 1) #'<) (nreverse (box 1 2)) (fill (box 1) 0) (map-into (box 0 0) #'1+ '(1 2)) (delete 5 (box 1)))) ((1 2) (2 1) (0) (2 3) (1)))
(test "as a result type" (mapcar #'items (list (map 'box #'1+ '(1)) (coerce #(1 2) 'box) (make-sequence 'box 1 :initial-element 7))) ((2) (1 2) (7)))
(test "iteration"
      (sb-sequence:with-sequence-iterator-functions (next done element) ((box 1 2) :from-end t) (loop until (done) collect (element) do (next)))
      (2 1))
(test-error "an index is checked" (elt (box 1) 1) type-error)
(defclass bare (sequence standard-object) ())
(test-error "a method is missing" (length (make-instance 'bare)) sb-sequence:protocol-unimplemented)
