;;; Bit vectors work a word at a time. Each operation is compared with the same on a list, around the words' edges.

(defparameter *edges* '(0 1 31 32 33 95 1100 1130))

(defparameter *pattern* (loop for index below 1130 collect (logand 1 (mod (* index index) 1009))))

(defun pattern (length) (subseq *pattern* 0 length))

(defun bits (list) (coerce list 'bit-vector))

(defun disagreements (operation)
  "The bounds for which OPERATION, given a sequence and two bounds, tells a bit vector from a list."
  (loop for (start . ends) on *edges*
        nconc (loop for end in (cons start ends)
                    for expected = (funcall operation (pattern 1130) start end)
                    unless (equal (funcall operation (bits (pattern 1130)) start end)
                                  (if (typep expected 'sequence) (bits expected) expected))
                      collect (list start end))))

(test "subseq" (disagreements #'subseq) nil)
(test "fill" (loop for bit below 2 nconc (disagreements (lambda (s start end) (fill s bit :start start :end end)))) nil)
(test "replace upwards within one vector" (disagreements (lambda (s start end) (replace s s :start1 end :start2 start))) nil)
(test "replace downwards" (disagreements (lambda (s start end) (replace s s :start1 start :start2 end))) nil)
(test "count" (loop for bit below 2 nconc (disagreements (lambda (s start end) (count bit s :start start :end end)))) nil)
(test "position"
      (loop for bit below 2
            nconc (loop for from-end in '(nil t)
                        nconc (disagreements (lambda (s start end)
                                               (or (position bit s :start start :end end :from-end from-end) -1)))))
      nil)
(test "an operation leaves no bits beyond the end" (list (equal (bit-not #*000) #*111) (count 1 (bit-eqv #*01 #*01))) (t 2))
(test "operations on displaced arrays that overlap"
      (let* ((whole (bits (pattern 80)))
             (low (make-array 70 :element-type 'bit :displaced-to whole))
             (high (make-array 70 :element-type 'bit :displaced-to whole :displaced-index-offset 5))
             (expected (map 'bit-vector #'logxor low high)))
        (equal (bit-xor low high high) expected))
      t)
(test-error "only bits can be stored" (setf (sbit (bits '(0)) 0) 2) type-error)
(test-error "the spare bits of a word are out of bounds" (sbit (bits '(0)) 1) type-error)
(test "long vectors are combined as short ones are"
      (let ((a (make-array 8225 :element-type 'bit)) (b (make-array 8225 :element-type 'bit)))
        (dotimes (i 8225) (setf (bit a i) (mod i 2) (bit b i) (if (zerop (mod i 3)) 1 0)))
        (loop for operation in '(bit-and bit-eqv bit-nor bit-andc1 bit-orc2)
              always (let ((long (funcall operation a b)) (short (funcall operation (subseq a 0 6) (subseq b 0 6))))
                       (and (equal (subseq long 0 6) short) (equal (subseq long 8190 8196) short)))))
      t)
