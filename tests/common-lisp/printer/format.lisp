;;; The directives of FORMAT, but for the pretty printer's.

(test "padding" (format nil "~5A|~5@A|~4,3,1,'.S|~:A" 'a 'b "c" nil) "A    |    B|\"c\".|()")
(test "characters" (format nil "~C~:C~@C" #\a #\Space #\b) "aSpace#\\b")
(test "a fresh line only where needed" (format nil "~&a~&~&b~2~") "a
b~~")
(test "an ignored newline" (format nil "a~
                                        b~:
 c") "ab c")
(test "plurals" (format nil "~D cat~:P, ~D fl~:@P" 1 2) "1 cat, 2 flies")

(test "integers" (format nil "~:D ~@D ~6,'0B ~O ~X ~,,'.,2:D ~36R" -1234567 1 5 8 255 12345 35) "-1,234,567 +1 000101 10 FF 1.23.45 Z")
(test "other objects in a base" (let ((*print-radix* t)) (format nil "~X" '(10 "a"))) "(A a)")
(test "English" (format nil "~R; ~:R; ~:R" -1000021 12 40) "negative one million twenty-one; twelfth; fortieth")
(test "Roman" (format nil "~@R ~:@R" 1994 49) "MCMXCIV XXXXVIIII")
(test "V and #" (format nil "~v,vD ~#D" 3 #\* 1 2 3) "**1  2")

(test "fixed" (format nil "~F|~,2F|~6,2@F|~4F|~3,2F|~,1,2F|~,0F" 1e10 1/3 3.14159 3.14159 0.5 0.123 2.7) "10000000000.0|0.33| +3.14|3.14|.50|12.3|3.")
(test "rounding goes by the exact value" (format nil "~,2F ~,2F ~,1F" 2.675d0 0.125 9.96) "2.67 0.13 10.0")
(test "overflow" (format nil "~4,2,,'*F" 123.0) "****")
(test "the zero after the point gives way only to avoid overflow" (format nil "~3F ~3,,,'*F" 12.0 12.0) "12.0 12.")
(test "exponential" (format nil "~E|~9,2E|~,3,2,2E|~,2,,0E|~,1E" 1234.5 1d-3 1234.5 1234.5 9.99) "1.2345e+3|  1.00d-3|12.35e+02|0.12e+4|1.0e+1")
(test "general" (format nil "~9,2G|~9,2G" 3.14159 314.159) "  3.1    |  3.14e+2")
(test "money" (format nil "~$|~1,3$|~2,1,8,'*:@$" 2.5 1 3) "2.50|001.0|+***3.00")

(test "tabs" (format nil "ab~5Tc~3,4Td~2,4@Te") "ab   c d    e")
(test "justification" (format nil "~10<a~;b~>|~6<a~>|~6@<a~>|~5:@<a~>" ) "a        b|     a|a     |  a  ")
(test "the overflow clause" (format nil "~{~<~%~1,6:; ~A~>~}" '(aa bb cc)) " AA
 BB
 CC")

(test "moving among the arguments" (format nil "~A~:*~A~*~A~0@*~A" 1 2 3) "1131")
(test "conditionals" (format nil "~[a~;b~]~[a~:;z~]~:[n~;y~]~@[<~A>~]~@[<~A>~]" 1 9 nil nil 5) "bzn<5>")
(test "iteration" (format nil "~{~A~^,~} ~:{~A=~A~:^,~} ~2@{~A~}~A" '(1 2) '((a 1) (b 2)) 7 8 9) "1,2 A=1,B=2 789")
(test "at least once" (format nil "~{x~:}" nil) "x")
(test "a bounded walk of a circular list" (format nil "~3{~A~}" '#1=(1 2 . #1#)) "121")
(test "escapes with parameters" (format nil "~{~A~v^,~}" '(a 1 b 0 c 1)) "A,B")
(test "controls as arguments" (format nil "~? ~@? ~{~}" "~A" '(1) (formatter "~A") 2 "~A." '(3 4)) "1 2 3.4.")
(test "case" (format nil "~(~A~) ~:(~A~A c~) ~@(~A b~) ~:@(a~(B~)~)" 'a "x" "Y" "1A") "a Xy C 1a b AB")

(defun bracket (stream object colon at-sign &rest parameters) (format stream "[~A ~A ~A ~A]" object colon at-sign parameters))
(test "calling a function" (format nil "~1,'a:/bracket/" 'x) "[X T NIL (1 a)]")

(test "formatter returns the unused arguments" (funcall (formatter "~A") (make-broadcast-stream) 1 2 3) (2 3))
(test "a string with a fill pointer"
      (let ((string (make-array 0 :element-type 'character :fill-pointer 0 :adjustable t))) (format string "a~D" 1) string)
      "a1")
(test "a control string that has been changed"
      (let ((control (copy-seq "~A"))) (list (format nil control "x") (progn (setf (char control 1) #\S) (format nil control "x"))))
      ("x" "\"x\""))

(defun complaint (control &rest arguments)
  (handler-case (apply #'format nil control arguments) (error (condition) (princ-to-string condition))))
(test "an error shows the place" (complaint "ab ~A ~A" 1) "Error in FORMAT: there are no more arguments.
  ab ~A ~A
         ^")
(test "malformed strings"
      (remove-if (lambda (control) (search "Error in FORMAT" (complaint control 1 2)))
                 '("~" "~!" "~{" "~}" "~(~]" "~1,2,3,4,5A" "~'aD" "~:[a~]" "~/a" "~:^" "~<~W~>" "~<~A~;a~:>" "~:*"))
      nil)

(test "a lone segment has no gap to pad" (format nil "~2,,3<abc~>|~2,,3<a~;b~>") "abc|a   b")
