;;; Numbers, characters, strings and symbols.

(defun written (objects &rest options) (mapcar (lambda (object) (apply #'write-to-string object options)) objects))

(test "integers and ratios in a base" (written '(255 -1/17 36893488147419103232) :base 16) ("FF" "-1/11" "20000000000000000"))
(test "the radix in base ten" (written '(10 1/2) :radix t) ("10." "#10r1/2"))
(test "the radix in other bases"
      (mapcar (lambda (base) (write-to-string -9 :radix t :base base)) '(2 3 8 16))
      ("#b-1001" "#3r-100" "#o-11" "#x-9"))
(test "floats have the fewest digits" (written '(0.1 0.1d0 1.0 -0.0 3.4028235e38)) ("0.1" "0.1d0" "1.0" "-0.0" "3.4028235e38"))
(test "an exponent outside 0.001 to 10000000" (written '(0.001 9.99e-4 9999999.0 1e7 1d-5)) ("0.001" "9.99e-4" "9999999.0" "1.0e7" "1.0d-5"))
(test "the marker follows the default format"
      (let ((*read-default-float-format* 'double-float)) (written '(1.5f0 1.5d0 1f10 1d10)))
      ("1.5f0" "1.5" "1.0f10" "1.0e10"))
(test "singles read back, even where going through a double rounds twice"
      (loop for float in '(7.038531e-26 7.0385313e-26 1.1754944e-38 16777216.0 3.355443e7)
            always (eql float (read-from-string (prin1-to-string float))))
      t)
(test "complex numbers" (written '(#c(1 -2) #c(1.0 2.0))) ("#C(1 -2)" "#C(1.0 2.0)"))

(test "characters" (written '(#\a #\Newline #\Space #\()) ("#\\a" "#\\Newline" "#\\ " "#\\("))
(test "strings" (list (prin1-to-string "a\"b\\") (princ-to-string "a\"b")) ("\"a\\\"b\\\\\"" "a\"b"))

(test "names that would read as something else"
      (written '(|a| || |.| |1| |1E5| |A B| |A:B| |#A| |A\|| |1B5000|))
      ("|a|" "||" "|.|" "|1|" "|1E5|" "|A B|" "|A:B|" "|#A|" "|A\\||" "|1B5000|"))
(test "names that need no escapes" (written '(1+ + - a.b a#b /)) ("1+" "+" "-" "A.B" "A#B" "/"))
(test "a name that is a number in the base" (written '(face faces) :base 16) ("|FACE|" "FACES"))
(test "a macro character of the current readtable is escaped"
      (let ((*readtable* (copy-readtable))) (set-macro-character #\! #'list) (prin1-to-string 'a!))
      "|A!|")
(test "the print case" (list (written '(foo-bar) :case :downcase) (written '(foo-bar 1st) :case :capitalize)) (("foo-bar") ("Foo-Bar" "1st")))
(test "each readtable case"
      (mapcar (lambda (mode)
                (let ((*readtable* (copy-readtable)))
                  (setf (readtable-case *readtable*) mode)
                  (written '(zebra |Zebra| |zebra|) :case :capitalize)))
              '(:upcase :downcase :preserve :invert))
      (("Zebra" "|Zebra|" "|zebra|") ("|ZEBRA|" "|Zebra|" "Zebra") ("ZEBRA" "Zebra" "zebra") ("zebra" "Zebra" "ZEBRA")))
(test "uninterned symbols" (list (written '(#:a)) (written '(#:a) :gensym nil) (written '(#:a) :gensym nil :readably t)) (("#:A") ("A") ("#:A")))

(defpackage :far (:use) (:nicknames :distant) (:export #:out) (:intern #:in))
(defpackage :near (:use) (:local-nicknames (:f :far)))
(defpackage :hiding (:use) (:local-nicknames (:far :near)))
(test "package prefixes" (written '(far:out far::in :key)) ("FAR:OUT" "FAR::IN" ":KEY"))
(test "no prefixes without escapes" (written '(far:out :key) :escape nil) ("OUT" "KEY"))
(test "a local nickname is used" (let ((*package* (find-package :near))) (prin1-to-string 'far:out)) "F:OUT")
(test "a name that a local nickname hides is not" (let ((*package* (find-package :hiding))) (prin1-to-string 'far:out)) "DISTANT:OUT")

(test-error "a base out of range" (write-to-string 1 :base 37) type-error)
(test "print starts a line and ends with a space" (with-output-to-string (out) (print 'a out)) "
A ")

(defun under-case (mode function)
  (let ((*readtable* (copy-readtable))) (setf (readtable-case *readtable*) mode) (funcall function)))
(test ":invert looks at a qualified name as a whole"
      (under-case :invert (lambda () (written (list 'far:out (intern "low" :far)))))
      ("far:out" "FAR::low"))
(test "readable output suits the standard readtable too"
      (under-case :preserve (lambda () (written '(|low| up +) :readably t :case :downcase)))
      ("|low|" "|UP|" "+"))
