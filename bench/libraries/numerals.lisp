;;; Parsing numbers, and taking floats to their bits and back.
;;; Needs: parse-number ieee-floats
(defparameter *numerals*
  (loop for i from 1 to 2000
        collect (format nil "~d" (* i 7919))
        collect (format nil "-~d.~dd~d" i (mod (* i 31) 1000) (mod i 9))
        collect (format nil "#x~x/~x" i (1+ (mod i 13)))))
(defun work ()
  (loop for numeral in *numerals*
        for bits = (ieee-floats:encode-float64 (coerce (parse-number:parse-number numeral) 'double-float))
        sum (mod (round (ieee-floats:decode-float64 bits)) 1000)))
