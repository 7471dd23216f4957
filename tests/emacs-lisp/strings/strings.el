;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "indices count code points"
  (list (substring "a😀bc" 1 -1) (string-search "b" "😀b") (length "😀") (string-bytes "😀é") (string-width "日a\t"))
  ("😀b" 1 1 6 11))

(test "substring checks its bounds"
  (condition-case e (substring "abc" 2 1) (error e))
  (args-out-of-range "abc" 2 1))

(test "a string's case can change its length"
  (list (upcase "straße") (downcase "ΟΔΟΣ") (capitalize "ǆe fOO-bar x1y") (upcase-initials "fOO bar") (upcase ?ß))
  ("STRASSE" "οδος" "ǅe Foo-Bar X1y" "FOO Bar" 7838))

(test "compare-strings gives where they differ"
  (list (compare-strings "abc" nil nil "abd" nil nil)
        (compare-strings "ab" 0 9 "AB" nil nil t)
        (compare-strings "abc" nil nil "ab" nil nil))
  (-3 t 3))

(test "versions are ordered by their numbers"
  (sort (list "a10.el" "a9.el" "a." ".z" "a021") #'string-version-lessp)
  (".z" "a." "a9.el" "a10.el" "a021"))

(test "string-to-number reads a prefix"
  (mapcar #'string-to-number '(" 12abc" "1.e3" "-.5" "1." "x" "123456789012345678901234567890"))
  (12 1000.0 -0.5 1 0 123456789012345678901234567890))

(test "split-string omits empty pieces only by default or on request"
  (list (split-string " a  b ") (split-string "a,,b," ",") (split-string "abc" "") (split-string "a , b" "," t " +"))
  (("a" "b") ("a" "" "b" "") ("" "a" "b" "c" "") ("a" "b")))

(test "trimming and padding"
  (list (string-trim "  a b\n")
        (string-trim "--a--" "-" "-+")
        (string-pad "a" 3 ?. t)
        (string-truncate-left "abcdefg" 5)
        (truncate-string-to-width "日本語です" 7 nil nil t))
  ("a b" "-a" "..a" "...efg" "日本語…"))

(test "format pads by columns"
  (format "%-4s|%4s|%.3s|%S|%c|%%" "日" 'a "abcdef" "q" ?é)
  "日  |   a|abc|\"q\"|é|%")

(test "format's integers"
  (format "%05d|%+d|%#x|%X|%#o|%.3d|%d|%d" -42 1 255 -255 8 5 2.9 (expt 10 25))
  "-0042|+1|0xff|-FF|010|005|2|10000000000000000000000000")

(test "format rounds a float's exact value, to even"
  (format "%.0f|%.0f|%.2f|%e|%g|%g|%g|%5.1f|%f" 0.5 2.5 1.005 12345.678 100000.0 1e6 0.00001234 9.96 1e22)
  "0|2|1.00|1.234568e+04|100000|1e+06|1.234e-05| 10.0|10000000000000000000000.000000")

(test "format's numbered fields"
  (format "%2$s %1$s %s" 'a 'b)
  "b a b")

(test "format needs enough arguments"
  (condition-case e (format "%s %s" 1) (error e))
  (error "Not enough arguments for format string"))

(test "format checks an argument's type"
  (condition-case e (format "%d" "1") (error e))
  (error "Format specifier doesn’t match argument type"))

(test "format-message curves only the quotes of its control string"
  (list (format-message "`%s'" "it's") (let ((text-quoting-style 'straight)) (format-message "`a'")))
  ("‘it's’" "'a'"))

(test "propertize keeps the text"
  (substring-no-properties (concat (propertize "a" 'face 'bold) "b"))
  "ab")

(require 'ucs-normalize)

(test "normalization"
  (list (length (ucs-normalize-NFD-string "é"))
        (and (memql #x301 ucs-normalize-combining-chars) t)
        (memql ?a ucs-normalize-combining-chars))
  (2 t nil))
