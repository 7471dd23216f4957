;;; The four operations, comparison and rounding.

(test "sums and products of nothing" (list (+) (*) (gcd) (lcm)) (0 1 0 1))
(test-error "a lone argument is checked" (+ 'a) type-error)
(test "fixnums overflow into bignums and come back"
      (list (1+ most-positive-fixnum) (1- most-negative-fixnum) (* 94906267 94906267)
            (eql (1- (1+ most-positive-fixnum)) most-positive-fixnum))
      (9007199254740992 -9007199254740993 9007199515875289 t))
(test "a fixnum is a signed byte"
      (list (subtypep 'fixnum '(signed-byte 54)) (subtypep '(signed-byte 54) 'fixnum) (lognot most-positive-fixnum))
      (t t -9007199254740992))
(test "the opposite of the least fixnum is a bignum"
      (mapcar (lambda (n) (list (- n) (abs n) (/ n -1) (floor n -1) (* n -1) (gcd n 0) (lcm n 2))) (list most-negative-fixnum))
      ((9007199254740992 9007199254740992 9007199254740992 9007199254740992 9007199254740992 9007199254740992 9007199254740992)))
(test "the least fixnum is one however it is made"
      (mapcar (lambda (n) (typep n 'fixnum))
              (list (- (expt 2 53)) (ash -1 53) (1- (- most-positive-fixnum)) (round -9007199254740992d0)
                    (parse-integer "-9007199254740992")
                    (aref (make-array 1 :element-type '(signed-byte 64) :initial-element most-negative-fixnum) 0)))
      (t t t t t t))
(test "no integer is a negative zero"
      (mapcar #'float (list (* -1 0) (- 0) (/ 0 -5) (rem -4 2) (truncate -1 2) (ceiling -0.5)))
      (0.0 0.0 0.0 0.0 0.0 0.0))
(test "ratios are in lowest terms" (list (/ 6 -4) (+ 1/6 1/3) (- 1/2 1/2) (* 2/3 3/2) (/ 2/3 -4/9) (/ 4)) (-3/2 1/2 0 1 -3/2 1/4))
(test "float contagion" (list (+ 1 0.5) (+ 1/2 0.5d0) (* 2.0 2d0) (+ 16777216.0 1)) (1.5 1d0 4d0 16777216.0))
(test "negating a float zero" (list (- 0.0) (- 0 0.0) (abs -0d0)) (-0.0 0.0 0d0))
(test "complexes" (list (* #c(0 1) #c(0 1)) (/ #c(1 2) #c(3 4)) (+ #c(1 2) 0.5) (- 1 #c(1 2)) (conjugate #c(1 2)) (complex 1.0))
      (-1 #c(11/25 2/25) #c(1.5 2.0) #c(0 -2) #c(1 -2) #c(1.0 0.0)))
(test "dividing complexes does not square the divisor" (/ #c(1d300 1d300) #c(1d300 1d300)) #c(1d0 0d0))
(test "an arithmetic error names the operation and its operands"
      (handler-case (/ 3 0)
        (division-by-zero (error) (list (arithmetic-error-operation error) (arithmetic-error-operands error))))
      (/ (3 0)))
(test-error "floats cannot be divided by zero" (/ 1d0 0d0) division-by-zero)
(test-error "there are no NaNs" (/ 0.0 0.0) floating-point-invalid-operation)
(test-error "there are no infinities" (* most-positive-single-float 2) floating-point-overflow)
(test-error "a bignum may be too large for contagion" (+ (expt 10 400) 1d0) floating-point-overflow)

(test "floats and rationals are compared exactly"
      (list (= 1/10 0.1) (< 1/10 0.1) (= 16777217 16777216.0) (< 9007199254740992d0 9007199254740993)
            (> (expt 10 400) most-positive-double-float) (= 0.0 -0.0 0) (= #c(1.0 0.0) 1))
      (nil t nil t t t t))
(test "chains" (list (< 1 2 3) (< 1 3 2) (/= 1 2 1) (/= 1 2 3) (apply #'>= '(3 3 2)) (max 1 3 2) (min 2 1/2 1.0)) (t nil nil t t 3 1/2))
(test "a chain evaluates all its arguments, in order"
      (let ((x 0)) (list (< 5 (setq x (1+ x)) (setq x (1+ x))) (+ x (setq x 10) x)))
      (nil 22))
(test-error "a chain checks all its arguments" (< 2 1 'a) type-error)
(test-error "complexes have no order" (< #c(1 2) 3) type-error)

(defun all-roundings (number divisor)
  (mapcar (lambda (function) (multiple-value-list (funcall function number divisor))) '(floor ceiling truncate round)))

(test "rounding fixnums" (all-roundings -7 2) ((-4 1) (-3 -1) (-3 -1) (-4 1)))
(test "rounding ratios" (all-roundings 5/2 1) ((2 1/2) (3 -1/2) (2 1/2) (2 1/2)))
(test "rounding floats" (all-roundings 7.0 -2) ((-4 -1.0) (-3 1.0) (-3 1.0) (-4 -1.0)))
(test "a large float has a bignum for its quotient" (floor 1d20) 100000000000000000000 0d0)
(test "float quotients" (list (ffloor 7 2) (fround 2.5d0) (ftruncate -0.5)) (3.0 2d0 -0.0))
(test "mod and rem" (list (mod -7 2) (rem -7 2) (mod (- (expt 10 20)) 7) (mod 5.5 -2)) (1 -1 5 -0.5))
(test-error "mod by zero" (mod 1 0) division-by-zero)
(test "gcd, lcm and isqrt" (list (gcd -12 18) (gcd -5) (lcm 4 -6) (lcm 0 0) (isqrt (1- (expt 10 40)))) (6 5 12 0 99999999999999999999))
(test-error "isqrt needs a natural number" (isqrt -1) type-error)
