;;; Making, reading and adjusting arrays.

(test "initial contents may mix lists and vectors" (make-array '(2 2) :initial-contents '(#(1 2) (3 4))) #2a((1 2) (3 4)))
(test "rank 0" (let ((a (make-array nil :initial-contents '(x)))) (list (aref a) (array-total-size a))) ((x) 1))
(test "element types are upgraded" (array-element-type (make-array 1 :element-type '(integer 0 200))) (unsigned-byte 8))
(test-error "an element of the wrong type" (setf (aref (make-array 1 :element-type 'bit) 0) 2) type-error)
(test-error "contents of the wrong length" (make-array 2 :initial-contents '(1)) error)
(test-error "two sources of elements" (make-array 1 :initial-contents '(1) :initial-element 1) error)
(test-error "an absurd dimension" (make-array (expt 10 20)) type-error)
(test-error "an absurd total size" (make-array '(100000 100000)) error)
(test-error "more elements than the engine can hold" (make-array 200000000) error)
(test-error "each subscript has its own bound" (aref (make-array '(2 2)) 0 2) type-error)
(test-error "too few subscripts" (aref (make-array '(2 2)) 0) error)
(test "row-major order" (let ((a #2a((a b c) (d e f)))) (list (array-row-major-index a 1 1) (row-major-aref a 5) (array-in-bounds-p a 2 0))) (4 f nil))

(test "displacements chain"
      (let* ((base (vector 0 1 2 3 4))
             (middle (make-array '(2 2) :displaced-to base :displaced-index-offset 1))
             (top (make-array 2 :displaced-to middle :displaced-index-offset 2)))
        (setf (aref top 0) 'x)
        (list base (copy-seq top)))
      (#(0 1 2 x 4) #(x 4)))
(test-error "a displaced array must fit" (make-array 3 :displaced-to (vector 1 2)) error)
(test-error "an array whose target has shrunk"
            (let* ((base (make-array 4 :adjustable t)) (top (make-array 4 :displaced-to base)))
              (adjust-array base 1)
              (copy-seq top))
            error)
(test-error "an array cannot be displaced to itself" (let ((a (make-array 1 :adjustable t))) (adjust-array a 1 :displaced-to a)) error)

(test "adjusting keeps elements by their subscripts" (adjust-array #2a((a b) (c d)) '(3 1) :initial-element 'z) #2a((a) (c) (z)))
(test "an adjustable array keeps its identity" (let ((a (make-array 1 :adjustable t))) (list (eq a (adjust-array a 5)) (length a))) (t 5))
(test-error "the fill pointer must fit" (adjust-array (make-array 3 :fill-pointer t) 1) error)

(test "pushing and popping"
      (let ((v (make-array 1 :fill-pointer 0)))
        (list (vector-push 'a v) (vector-push 'b v) (vector-push-extend 'c v) (vector-pop v) (aref v 1) (length v)))
      (0 nil 1 c c 1))
(test "a small extension still doubles the size"
      (let ((v (make-array 100 :fill-pointer t :adjustable t))) (vector-push-extend 0 v 1) (array-total-size v))
      200)
(test-error "a simple vector has no fill pointer" (fill-pointer (vector)) type-error)
(test-error "nothing to pop" (vector-pop (make-array 1 :fill-pointer 0)) error)

(test "the ten operations on bits"
      (mapcar (lambda (f) (funcall f #*1100 #*1010)) '(bit-and bit-ior bit-xor bit-eqv bit-nand bit-nor bit-andc1 bit-andc2 bit-orc1 bit-orc2))
      (#*1000 #*1110 #*0110 #*1001 #*0111 #*0001 #*0010 #*0100 #*1011 #*1101))
(test "T stores into the first argument" (let ((a (copy-seq #*10))) (bit-not a t) (setf (sbit a 0) 1) (list a (bit a 1))) (#*11 1))
(test-error "bit arrays of different sizes" (bit-and #*1 #*11) error)
(test-error "bit needs an array of bits" (bit (make-array 1 :element-type '(unsigned-byte 8)) 0) type-error)
(test-error "a bit is 0 or 1" (setf (sbit (copy-seq #*1) 0) 2) type-error)
(test-error "sbit checks its index" (sbit #*1 1) type-error)

(test "wide integers are upgraded as far as they must be"
      (mapcar #'upgraded-array-element-type
              '((unsigned-byte 33) (signed-byte 33) fixnum (unsigned-byte 62) (unsigned-byte 64) (signed-byte 55) (signed-byte 65)))
      ((unsigned-byte 53) fixnum fixnum (unsigned-byte 63) (unsigned-byte 64) (signed-byte 64) t))

(defun survives-storing (type values)
  (let ((array (make-array (list 1 (length values)) :element-type type :initial-contents (list values))))
    (equal values (coerce (copy-seq (make-array (length values) :element-type type :displaced-to array)) 'list))))

(defun around (&rest powers) (loop for power in powers nconc (loop for step from -1 to 1 collect (+ (expt 2 power) step))))

(test "unsigned words" (survives-storing '(unsigned-byte 64) (list* 0 (1- (expt 2 64)) (around 31 32 53 63))) t)
(test "signed words"
      (survives-storing '(signed-byte 64) (list* (- (expt 2 63)) (nconc (around 31 53) (mapcar #'- (around 0 31 32 53)))))
      t)
(test "fixnums" (survives-storing 'fixnum (list most-negative-fixnum -1 most-positive-fixnum)) t)
(test-error "a word has 64 bits" (make-array 1 :element-type '(unsigned-byte 64) :initial-element (expt 2 64)) type-error)
(test-error "an unsigned word is not negative" (setf (aref (make-array 1 :element-type '(unsigned-byte 64)) 0) -1) type-error)
(test "a declared array of words"
      (let ((words (make-array 2 :element-type '(unsigned-byte 64) :initial-element (expt 2 63))))
        (declare (type (simple-array (unsigned-byte 64) (*)) words))
        (incf (aref words 1))
        (logxor (aref words 0) (aref words 1)))
      1)

(test "a push widens a string, and one that is refused leaves the fill pointer alone"
      (let ((string (make-array 40 :element-type 'character :fill-pointer 0))
            (octets (make-array 2 :element-type '(unsigned-byte 8) :fill-pointer 0)))
        (list (vector-push #\a string) (vector-push-extend (code-char 955) string) (map 'list #'char-code string)
              (vector-push 255 octets) (ignore-errors (vector-push 256 octets)) (ignore-errors (vector-push 1 string))
              (length octets) (length string) (vector-push 1 octets) (vector-push 1 octets)))
      (0 1 (97 955) 0 nil nil 1 2 1 nil))
