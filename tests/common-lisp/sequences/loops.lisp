;;; Calls with a literal function become loops, and some others have short cuts. Each must do just what the function does.

(defun outcome (thunk)
  (handler-case (funcall thunk)
    (type-error (condition) (list :error (type-error-datum condition) (type-error-expected-type condition)))))

(defun sample-sequences ()
  (list nil '(1 2 3 4 5 6) '(1 3 . 5) #() #(1 2 3 4 5 6) #*0110 '(1 a 2) 7 (make-array '(1 1))
        (make-array 6 :initial-contents '(1 3 5 4 7 8) :fill-pointer 5)
        (make-array 3 :displaced-to (vector 0 1 2 3 4) :displaced-index-offset 1)))

(defmacro differences (&rest calls)
  "The calls, with their arguments, whose outcome changes when the compiler must leave them as calls."
  `(loop for sequence in (sample-sequences)
         nconc (loop for (start end) in '((0 nil) (2 nil) (1 3) (3 3) (4 2) (0 9) (9 nil) (-1 nil) (nil nil) (0 x))
                     nconc (nconc ,@(loop for call in calls
                                          collect `(unless (equalp (outcome (lambda () ,call))
                                                                   (outcome (lambda () (declare (notinline ,(car call))) ,call)))
                                                     (list (list ',call sequence start end))))))))

(test "searches"
      (differences (find-if #'evenp sequence)
                   (find-if-not #'oddp sequence :key #'1+ :start start)
                   (find 3 sequence :test #'< :end end)
                   (position-if (lambda (x) (> x 2)) sequence :start start :end end)
                   (position-if-not #'oddp sequence :end end :start start)
                   (position 3 sequence :key #'1+)
                   (position 4 sequence :test 'equal :start start)
                   (count-if #'oddp sequence :start start :end end)
                   (count-if-not #'oddp sequence)
                   (count 2 sequence :test #'>= :key #'1-))
      nil)
(test "mapping and quantifiers"
      (differences (map 'list #'1+ sequence) (map nil #'1+ sequence) (some #'evenp sequence) (every #'plusp sequence)
                   (notany #'zerop sequence) (notevery #'oddp sequence) (mapcan #'list sequence) (mapcon #'copy-list sequence)
                   (reduce #'cons sequence :initial-value 0) (reduce #'- sequence :key #'1+ :initial-value 0 :start start :end end))
      nil)
(test "searches of lists"
      (differences (member-if #'evenp sequence) (member-if-not #'oddp sequence :key #'1+) (assoc-if #'evenp sequence))
      nil)
(test "short cuts"
      (differences (subseq sequence start) (coerce (subseq sequence start end) 'list) (reverse sequence) (append sequence end)
                   (getf sequence start) (getf sequence 3 end) (copy-seq sequence) (adjoin start sequence))
      nil)
(test "association lists"
      (let ((pairs '((1 . 2) nil (4 . 5))))
        (list (assoc-if #'evenp pairs) (assoc-if-not #'evenp pairs) (rassoc 3 pairs :test #'<) (rassoc-if #'zerop pairs)))
      ((4 . 5) (1 . 2) (4 . 5) nil))
(test "a bounded search stops short of a dotted end" (count-if #'oddp (list* 1 2 3 4) :end 2) 1)
(test "arguments are evaluated once, in order"
      (let ((order '()))
        (flet ((note (name value) (push name order) value))
          (position-if #'evenp (note :sequence "") :end (note :end nil) :start (note :start 0)))
        (reverse order))
      (:sequence :end :start))
(test "the leftmost of a repeated keyword counts" (position-if #'oddp '(1 2 3) :start 1 :start 0) 2)
(test "each element has a binding of its own"
      (mapcar #'funcall (map 'list (lambda (x) (lambda () x)) "ab"))
      (#\a #\b))
(test "constantly and complement keep what they were given"
      (let* ((x 1) (one (constantly x)) (all (loop for i below 2 collect (constantly i))))
        (setq x 2)
        (list (funcall one x) (mapcar #'funcall all) (funcall (complement #'<) 1 2 3) (funcall (complement #'member) 1 '(2))))
      (1 (0 1) nil t))
(test "an exit from the function" (block found (map nil (lambda (x) (when (> x 1) (return-from found x))) #(1 2 3))) 2)
(test "maphash may remove and set the entry that it is at"
      (let ((table (make-hash-table)))
        (dotimes (key 20) (setf (gethash key table) key))
        (list (maphash (lambda (key value) (if (< key 18) (remhash key table) (setf (gethash key table) (- value)))) table)
              (loop for value being the hash-values of table collect value)))
      (nil (-18 -19)))
(test-error "maphash wants a table" (maphash (lambda (key value) (list key value)) (list 1)) type-error)
