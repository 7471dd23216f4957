;;; Universal and internal time.

(test "decoding" (decode-universal-time 2414322000 5) 0 0 8 4 7 1976 6 nil 5)
(test "decoding to before 1900" (decode-universal-time 0 1/2) 0 30 23 31 12 1899 6 nil 1/2)
(test "encoding" (list (encode-universal-time 0 0 0 1 1 1900 0) (encode-universal-time 0 0 8 4 7 1976 5)) (0 2414322000))
(test "years have no limit"
      (subseq (multiple-value-list (decode-universal-time (encode-universal-time 1 2 3 29 2 (expt 10 20) 0) 0)) 0 6)
      (1 2 3 29 2 100000000000000000000))
(test "local time survives the round trip"
      (apply #'encode-universal-time (subseq (multiple-value-list (decode-universal-time 3802000000)) 0 6))
      3802000000)
(test-error "a month is from 1 to 12" (encode-universal-time 0 0 0 1 13 2000) type-error)
(test "sleep lets real time pass" (let ((start (get-internal-real-time))) (sleep 1/500) (>= (- (get-internal-real-time) start) 1999)) t)
(test-error "sleep needs a non-negative real" (sleep -1) type-error)
(test "time passes all values on" (let ((*trace-output* (make-broadcast-stream))) (time (values 1 2))) 1 2)
