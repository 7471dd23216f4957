;;; Each kind of sequence has loops of its own, and all must agree with what a list gives.

(defun kinds-of (list type)
  (let* ((length (length list))
         (padded (make-array (+ length 5) :element-type type :initial-element (first list))))
    (replace padded list :start1 3)
    (list (coerce list 'simple-vector)
          (make-array length :element-type type :initial-contents list)
          (make-array (1+ length) :element-type type :displaced-to padded :displaced-index-offset 3
                                  :fill-pointer length))))

(defparameter *samples*
  `((,(coerce "one, two, three and a few more than twenty-four" 'list) character #\e)
    (,(coerce "λe" 'list) character #\e)
    ((7 1 7 300 7 2) (unsigned-byte 16) 7)
    ((1.5d0 2d0 1.5d0) double-float 1.5d0)
    ((,(expt 2 63) 5 ,(expt 2 63)) (unsigned-byte 64) ,(expt 2 63))
    (,(loop for i below 150 collect (if (member i '(1 40 149)) 1 0)) bit 1)
    (,(loop for i below 150 collect (if (member i '(0 70)) 0 1)) bit 0)))

(defun disagreements (operation)
  (flet ((result (sequence item)
           (let ((result (funcall operation sequence item)))
             (if (vectorp result) (coerce result 'list) result))))
    (loop for (list type item) in *samples*
          append (loop for vector in (kinds-of list type)
                       unless (equal (result vector item) (result (copy-list list) item)) collect vector))))

(test "position and find, from either end and within bounds"
      (disagreements (lambda (sequence item)
                       (loop with length = (length sequence)
                             for (start end) in `((0 ,length) (1 ,(1- length)) (2 ,length) (1 1))
                             collect (position item sequence :start start :end end)
                             collect (position item sequence :start start :end end :from-end t)
                             collect (find item sequence :start start :end end :test #'equal)
                             collect (count item sequence :start start :end end :from-end t))))
      nil)
(test "remove" (disagreements (lambda (sequence item) (remove item sequence :count 2 :from-end t))) nil)
(test "delete" (disagreements (lambda (sequence item) (delete item sequence))) nil)
(test "nreverse" (disagreements (lambda (sequence item) (declare (ignore item)) (nreverse sequence))) nil)
(test "search and mismatch"
      (disagreements (lambda (sequence item)
                       (declare (ignore item))
                       (list (search sequence sequence :start1 1 :end1 2 :from-end t)
                             (search sequence sequence :start1 1)
                             (search sequence sequence :end1 0 :from-end t)
                             (search sequence sequence :start2 1)
                             (mismatch sequence sequence :start1 1)
                             (mismatch sequence sequence :start2 1 :from-end t)
                             (mismatch sequence sequence :end1 1))))
      nil)
(test "map, with one, two and three sequences"
      (disagreements (lambda (sequence item)
                       (list (map 'list #'list sequence)
                             (map 'list #'list sequence (list item item))
                             (map 'list #'list sequence sequence (vector item)))))
      nil)

(defun circle (item) (let ((list (list item))) (setf (cdr list) list)))

(test "search reads no more of a list than it needs" (search '(2 3) (list* 1 2 3 (circle 0))) 1)
(test "nor does mismatch" (mismatch '(1 2 4) (list* 1 2 (circle 0))) 2)
(test "nor does replace, of its source" (replace (vector 0 0 0) (cons 1 (circle 2))) #(1 2 2))
(test "or of its target" (subseq (replace (cons 1 (circle 2)) #(5)) 0 3) (5 2 2))
(test "nor does merge" (subseq (merge 'list (list 1 3) (cons 2 (circle 9)) #'<) 0 5) (1 2 3 9 9))
(test "replace within one list" (let ((list (list 1 2 3 4))) (replace list list :start1 1)) (1 1 2 3))

(test "CHAR= still refuses what is no character"
      (handler-case (find #\a '(1) :test #'char=) (type-error (error) (type-error-datum error)))
      1)
(test "a local function is not taken for the standard's"
      (flet ((equal-p (a b) (= a (- b)))) (position 2 #(2 -2) :test #'equal-p))
      1)
(test "many fixnums are sorted in either direction"
      (let ((numbers (loop for i below 100 collect (- (mod (* i 37) 100) 50))))
        (list (equal (sort (copy-list numbers) #'<) (loop for i from -50 below 50 collect i))
              (equal (sort (copy-list numbers) '>) (loop for i from 49 downto -50 collect i))
              (last (sort (cons (expt 2 40) (copy-list numbers)) #'<))))
      (t t (1099511627776)))
(test "small specialised vectors do not share elements"
      (let ((vectors (loop for type in '((unsigned-byte 8) (signed-byte 32) (unsigned-byte 64) bit)
                           nconc (loop for size from 1 to 300 by 23 collect (make-array size :element-type type)))))
        (loop for vector in vectors always (every #'zerop vector) do (fill vector 1)))
      t)
(test "a change to a byte type that was used before is seen"
      (let ((type (list 'unsigned-byte 8)))
        (list (typep 300 type) (progn (setf (second type) 9) (typep 300 type)) (typep 300 (list 'unsigned-byte 8))))
      (nil t nil))
(test "keywords that come through APPLY mean the same once the function is hot"
      (flet ((try (&rest keys) (handler-case (apply #'position #\a "banana" keys) (program-error () :refused))))
        (loop repeat 1100 do (try :start 2))
        (list (try) (try :start 2 :start 4) (try :from-end t :end 5 :key #'identity :test #'char=)
              (try :start) (try :colour 1) (try :colour 1 :allow-other-keys t :start 4)))
      (1 3 3 :refused :refused 5))
