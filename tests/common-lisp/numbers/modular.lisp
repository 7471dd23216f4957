;;; A product under a modulus or a mask is computed without the bignum, and must be what it is with it.

(defun agrees-p (a b c)
  (let ((exact (funcall (fdefinition '+) (funcall (fdefinition '*) a b) c)))
    (equal (list (mod (+ (* a b) c) 2147483647) (mod (+ (* a b) c) 17179869184) (mod (+ (* a b) c) 1099511627776)
                 (mod (+ (* a b) c) 65536) (mod (+ (* a b) c) -7) (logand #xffffffff (+ (* a b) c)) (logand (+ (* a b) c) #xf0))
           (list (mod exact 2147483647) (mod exact 17179869184) (mod exact 1099511627776)
                 (mod exact 65536) (mod exact -7) (logand #xffffffff exact) (logand exact #xf0)))))

(test "for integers of every size and sign"
      (let ((edges '(0 1 -1 48271 4294967295 17179869183 9007199254740991 -9007199254740991 123456789012345678901)))
        (loop for a in edges always (loop for b in edges always (loop for c in edges always (agrees-p a b c)))))
      t)
(test "for ratios and floats" (let ((a 1/2) (b 2.5)) (list (mod (* a 7) 2) (mod (+ (* b 2) 1) 4) (logand (* a 6) 1))) (3/2 2.0 1))
(test-error "a mask still needs an integer" (let ((a 1.5)) (logand (* a 2) 1)) type-error)
