;;; Numbers that take a short way through the library get what the long way gives.

(defun euclid (a b) (loop until (zerop b) do (psetf a b b (rem a b)) finally (return (abs a))))

(test "greatest common divisors of every size"
      (loop for bits from 3 to 400 by 7
            for common = (1+ (mod (expt 11 bits) (expt 2 (floor bits 2))))
            for a = (* common (mod (expt 3 (* 2 bits)) (expt 2 bits)))
            append (loop for b in (list (* common (mod (expt 7 bits) (expt 2 bits))) (+ a common) (- a) (* a a) (1- (expt 2 53)))
                         unless (= (gcd a b) (euclid a b)) collect (list a b)))
      nil)
(test "least common multiples, and divisors of one number"
      (list (lcm -4 6) (lcm 1 -7) (lcm 0 1) (lcm 5 0) (lcm (- (expt 2 53))) (lcm (expt 6 30) 35 -4) (gcd (- (expt 2 53))) (gcd 0 -3))
      (12 7 0 0 9007199254740992 7737587190225667526492160 9007199254740992 3))
(test "powers of integers"
      (loop for base in '(0 1 -1 3 -2 -7 94906267 2 4 6 10 16 -6 1073741824 2147483646 2147483648)
            append (loop for power to 70 for product = 1 then (* product base)
                         unless (eql (expt base power) product) collect (list base power)))
      nil)
(test "negative powers of integers" (list (expt 10 -3) (expt -2 -3) (expt -1 -5) (expt 1 -2) (expt 2 -64)) (1/1000 -1/8 -1 1 1/18446744073709551616))
(test "the generator's sequence from a given state"
      (let ((state (read-from-string "#.(situ-system::%make-random-state 1 2 3 4)"))) (loop repeat 4 collect (random (expt 2 32) state)))
      (11520 0 5927040 70819200))
(test "quotients of fixnums" (list (/ 6 -4) (/ -6 4) (/ -6 -4) (/ 9007199254740991 6361)) (-3/2 -3/2 3/2 1416003655831))
(test "a bignum lies beyond every fixnum"
      (let ((big (expt 2 53))) (list (< 5 big) (< (- big) -5) (> 5 (- big)) (= big (1- big)) (< big (1+ big)) (<= big big)))
      (t t t nil t t))
(test "a quotient just off the middle of two singles is rounded once"
      (list (rational (float 9007199791611905/9007199254740992)) (rational (read-from-string "1.00000005960464477539063")))
      (8388609/8388608 8388609/8388608))
(test "singles are printed with the fewest digits"
      (mapcar #'prin1-to-string '(0.1 0.3 100.0 999999.94 1.0e-5 0.33333334 123456.79 1.1754944e-38))
      ("0.1" "0.3" "100.0" "999999.94" "1.0e-5" "0.33333334" "123456.79" "1.1754944e-38"))
(test "integers that outgrow a fixnum while they are parsed"
      (list (parse-integer " -9007199254740993 ") (parse-integer "ffffffffffffffff" :radix 16) (parse-integer "-0"))
      (-9007199254740993 18446744073709551615 0))
(test "a byte whose place is not a constant"
      (loop for integer in (list 305419896 -2 (- (expt 2 40) 3) (- (expt 2 53)) (expt 3 50))
            append (loop for size to 34
                         append (loop for position to 34
                                      unless (= (ldb (byte size position) integer)
                                                (mod (floor integer (expt 2 position)) (expt 2 size)))
                                        collect (list integer size position))))
      nil)
