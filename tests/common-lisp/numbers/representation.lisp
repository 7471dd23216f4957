;;; Floats, bits, bytes, digits and random numbers.

(test "decoding a float" (decode-float -6d0) 0.75d0 3 -1d0)
(test "decoding a denormal" (integer-decode-float least-positive-double-float) 1 -1074 1)
(test "decoding the largest float" (integer-decode-float most-positive-double-float) 9007199254740991 971 1)
(test "scaling across the whole range"
      (list (scale-float least-positive-double-float 2097) (scale-float 1.0 -200) (scale-float 0.0 (expt 10 30)))
      (8.98846567431158d307 0.0 0.0))
(test-error "scaling too far" (scale-float 1.0 128) floating-point-overflow)
(test "epsilons" (list single-float-epsilon double-float-negative-epsilon (= (+ 1 single-float-epsilon) 1)) (5.960465e-8 5.551115123125784d-17 nil))
(test "signs and precision" (list (float-sign -0.0) (float-sign -1.0 2d0) (float-precision least-positive-single-float) (float-digits 1d0))
      (-1.0 -2d0 1 53))
(test "rational is exact, and rationalize is simple" (list (rational 0.1) (rationalize 0.1) (rationalize -0.75d0) (rationalize (float 1/3 1d0)))
      (13421773/134217728 1/10 -3/4 1/3))
(test-error "a double may be too large for a single" (float 1d300 1.0) floating-point-overflow)

(test "logical operations past 32 bits"
      (list (logand #xFFFFFFFFFF -256) (logior #x80000000 1) (logxor -1 (expt 2 70)) (lognot most-positive-fixnum) (logeqv 1 2 4))
      (#xFFFFFFFF00 #x80000001 -1180591620717411303425 -9007199254740992 7))
(test "shifts" (list (ash 1 53) (ash -1 -100) (ash 5 (- (expt 10 30))) (ash 0 (expt 10 30)) (ash -5 -1)) (9007199254740992 -1 0 0 -3))
(test-error "a shift that no memory holds" (ash 1 (expt 10 15)) storage-condition)
(test "counting bits" (list (logcount -8) (logcount (1- (expt 2 100))) (integer-length -256) (integer-length (expt 2 32))) (3 100 8 33))
(test "testing bits" (list (logbitp 40 -1) (logbitp (expt 10 30) -1) (logbitp 0 2) (logtest 6 3)) (t t nil t))
(test "boole agrees with the functions" (list (boole boole-andc1 12 10) (logandc1 12 10) (boole boole-orc2 12 10) (logorc2 12 10)) (2 2 -3 -3))
(test-error "boole needs an operation" (boole 16 1 2) type-error)
(test "constant bytes"
      (list (ldb (byte 4 4) #xABC) (ldb (byte 64 0) -1) (mask-field (byte 4 4) -1) (dpb -1 (byte 4 4) 1) (ldb-test (byte 0 0) -1))
      (#xB #xFFFFFFFFFFFFFFFF #xF0 #xF1 nil))
(test "computed bytes"
      (let ((byte (byte 4 4))) (list (ldb byte #xABC) (mask-field byte -1) (dpb -1 byte 1) (deposit-field #x123 byte -1) (byte-size byte)))
      (#xB #xF0 #xF1 -209 4))

(test "parse-integer skips whitespace" (parse-integer " -123 ") -123 6)
(test "parse-integer takes bounds and a radix" (parse-integer "xffffffffffffffffx" :start 1 :end 17 :radix 16) #xFFFFFFFFFFFFFFFF 17)
(test "parse-integer stops at junk" (parse-integer "12 3" :junk-allowed t) 12 2)
(test "a sign is not an integer" (parse-integer "+" :junk-allowed t) nil 1)
(test-error "junk is an error" (parse-integer "12 3") parse-error)
(test-error "so is no digit" (parse-integer " ") parse-error)

(defun draws (state) (mapcar (lambda (limit) (random limit state)) (list 1000 (expt 10 15) (expt 10 50) 1.0 1d0)))

(test "a copy of a random state gives the same numbers, once"
      (let ((copy (make-random-state))) (list (equal (draws copy) (draws *random-state*)) (equal (draws copy) (draws copy))))
      (t nil))
(test "random reaches every value below its limit, and no other"
      (let ((seen 0)) (dotimes (i 200 seen) (setq seen (logior seen (ash 1 (random 5))))))
      31)
(test "a random float is below the least limit" (random least-positive-single-float) 0.0)
(test-error "the limit must be positive" (random 0) type-error)
(test "a random state prints readably"
      (let ((copy (read-from-string (write-to-string *random-state* :readably t))))
        (equal (draws copy) (draws *random-state*)))
      t)
