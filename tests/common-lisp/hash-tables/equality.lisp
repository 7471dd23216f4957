;;; equal, equalp and sxhash.

(defun fillable (contents type count)
  (make-array (length contents) :element-type type :initial-contents contents :fill-pointer count))

(test "equal looks inside conses, strings and bit vectors"
      (list (equal (list 1 (copy-seq "a") (copy-seq #*10) 1.5) '(1 "a" #*10 1.5)) (equal (vector 1) (vector 1)) (equal "" #*))
      (t nil nil))
(test "equal respects case, the types of numbers and fill pointers"
      (list (equal "a" "A") (equal 1 1.0) (equal (fillable "abc" 'base-char 2) "ab"))
      (nil nil t))
(test "equalp ignores case and the types of numbers and arrays"
      (list (equalp "a" #(#\A)) (equalp 1/2 0.5d0) (equalp #c(1.0 0.0) 1) (equalp #2a((1 2)) #2a((1) (2))))
      (t t t nil))
(test "pathnames are equal by their components" (equal (pathname "a/b.c") (pathname "a/b.c")) t)

(defstruct point x y)
(test "equalp looks inside structures" (list (equalp (make-point :x "a") (make-point :x "A")) (equal (make-point) (make-point))) (t nil))
(test "equalp compares the entries of hash tables"
      (let ((a (make-hash-table)) (b (make-hash-table)))
        (setf (gethash 1 a) "x" (gethash 1 b) "X")
        (list (equalp a b) (progn (setf (gethash 2 b) 0) (equalp a b)) (equalp (make-hash-table) (make-hash-table :test 'equal))))
      (t nil nil))

(test "equal strings have one hash code" (= (sxhash "ab") (sxhash (fillable "abc" 'base-char 2))) t)
(test "similar symbols have one hash code" (= (sxhash (make-symbol "CAR")) (sxhash 'car)) t)
(test "sxhash ends on circular lists"
      (let ((x (list 1 2))) (setf (car x) x (cddr x) x) (typep (sxhash x) '(and fixnum (integer 0))))
      t)
