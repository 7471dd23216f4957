;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "integer division truncates, unless any argument is a float"
  (list (/ 7 2) (/ -7 2) (/ 7 2 2.0) (/ 4) (/ 4.0))
  (3 -3 1.75 0 0.25))

(test "the remainder follows the dividend and the modulus the divisor"
  (list (% -7 2) (mod -7 2) (mod 7 -2) (mod -5.5 2))
  (-1 1 -1 0.5))

(test "dividing an integer by zero is an error"
  (condition-case e (/ 1 0) (error e))
  (arith-error))

(test "floats overflow to infinity without an error"
  (list (/ 1.0 0) (* 1e308 10) (isnan (/ 0.0 0.0)) (- 0.0))
  (1.0e+INF 1.0e+INF t -0.0))

(test "integers grow past the fixnums"
  (list (1+ most-positive-fixnum) (bignump (1+ most-positive-fixnum)) (fixnump (expt 2 60)) (* 4294967296 4294967296))
  (2305843009213693952 t t 18446744073709551616))

(test "an integer has a largest width"
  (condition-case e (expt 2 100000) (error e))
  (overflow-error))

(test "a comparison of an integer with a float is exact"
  (list (= 9007199254740993 9007199254740992.0) (< 1 2 2.5) (< 1 3 2) (= 0.0e+NaN 0.0e+NaN))
  (nil t nil nil))

(test "max and min return an argument as it is"
  (list (max 3 2.0) (min 1 2.0) (isnan (max 1 0.0e+NaN)))
  (3 1 t))

(test "rounding takes a tie to the even neighbour"
  (list (round 2.5) (round 3.5) (round 7 2) (floor -7 2) (ceiling 1e20) (fround -0.4))
  (2 4 4 -4 100000000000000000000 -0.0))

(test "an infinity has no integer"
  (condition-case e (floor 1.0e+INF) (error e))
  (overflow-error))

(test "powers of ten are correctly rounded"
  (list (expt 10 -5) (expt 10.0 308) (expt 255 -2) (expt -2.0 3) (expt 2 0.5))
  (1e-05 1e+308 1.5378700499807768e-05 -8.0 1.4142135623730951))

(test "logarithms to the bases 2 and 10 are exact"
  (list (log 1000 10) (log 8 2) (logb 10) (frexp 12.0) (ldexp 0.75 4))
  (3.0 3.0 3 (0.75 . 4) 12.0))

(test "bits"
  (list (logand -1 255) (logior 1 (ash 1 70)) (logxor 5 3) (lognot 0) (ash -5 -1) (lsh -1 -1) (logcount -2))
  (255 1180591620717411303425 6 -1 -3 2305843009213693951 1))

(test "arithmetic names its predicate"
  (condition-case e (+ 1 'a) (error e))
  (wrong-type-argument number-or-marker-p a))

(test "a marker counts as its position"
  (with-temp-buffer (insert "abc") (list (1+ (point-marker)) (max 1 (point-marker)) (< (point-min-marker) 2)))
  (5 4 t))

(test "a string seeds random"
  (let ((draw (lambda () (random "seed") (list (random 1000) (random (expt 10 30))))))
    (list (equal (funcall draw) (funcall draw)) (<= 0 (random 3) 2)))
  (t t))
