;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "sums keep their form"
  (list (time-add 1 2)
        (time-add '(1 2) 0.5)
        (time-subtract '(7 . 4) 1)
        (float-time '(0 1 500000))
        (time-less-p 1 '(0 2)))
  (3 (1 2 500000 0) (3 . 4) 1.5 t))

(test "the clock is of this century"
  (list (length (current-time)) (> (float-time) 1e9) (length (current-time-string)))
  (4 t 24))

(test "dates are decoded and encoded in a zone"
  (list (decode-time 1600000000 -19800)
        (encode-time 0 0 0 32 13 2019 t)
        (decode-time 1600000000 "America/New_York")
        (current-time-string 0 "EST5"))
  ((40 56 6 13 9 2020 0 nil -19800) (24116 49024) (40 26 8 13 9 2020 0 t -14400) "Wed Dec 31 19:00:00 1969"))

(test "format-time-string"
  (format-time-string "%F %T %z|%-d %^b %e|%j %a %I%p|%G-%V|%3N %s %%" 1609459199.25 3600)
  "2021-01-01 00:59:59 +0100|1 JAN  1|001 Fri 12AM|2020-53|250 1609459199 %")

(test "a time must be a time"
  (condition-case e (float-time 'now) (error e))
  (error "Invalid time specification"))
(test "sleep-for waits" (let ((start (float-time))) (sleep-for 0.005 5) (> (- (float-time) start) 0.008)) t)
(test "benchmark-run repeats" (let ((count 0)) (list (length (benchmark-run 3 (setq count (1+ count)))) count)) (3 3))

(test "a field of a decoded time is a place" (let ((time (list 0 1 2))) (setf (decoded-time-minute time) 9) time) (0 9 2))
