;;; Strings.

(defun middle (string) (make-array (- (length string) 2) :element-type 'character :displaced-to string :displaced-index-offset 1))

(test "designators" (list (string 'a) (string #\b) (string-upcase :c)) ("A" "b" "C"))
(test-error "a number designates no string" (string 1) type-error)
(test "make-string" (make-string 2 :initial-element #\x :element-type 'base-char) "xx")
(test "char ignores the fill pointer" (char (make-array 2 :element-type 'character :initial-contents "ab" :fill-pointer 0) 1) #\b)
(test-error "schar needs a simple string" (schar (middle "abc") 0) type-error)
(test "a word is a run of letters and digits" (string-capitalize "don't 2ND éTÉ") "Don'T 2nd Été")
(test "bounds limit a change of case, not the result" (string-upcase "abcd" :start 1 :end 3) "aBCd")
(test "nstring-upcase writes through a displacement" (let ((s (copy-seq "abcd"))) (nstring-upcase (middle s)) s) "aBCd")
(test "trimming" (list (string-trim " x" " xax ") (string-left-trim '(#\A) 'aba) (string-right-trim #(#\a) "aaa")) ("a" "BA" ""))
(test "an inequality gives the index of the mismatch in the first string"
      (list (string< "xabc" "abd" :start1 1) (string<= "ab" "ab") (string> "abc" "ab") (string/= "a" "a") (string< "b" "a"))
      (3 2 2 nil nil))
(test "comparing without case" (list (string-equal "aB" 'ab) (string-lessp "a" "B") (string= "bc" (middle "abcd"))) (t 0 t))
(test-error "bounds are checked" (string= "a" "a" :end2 2) type-error)
(test "symbols and strings that are not simple are compared by their active characters"
      (let ((filled (make-array 3 :element-type 'character :initial-contents "ABC" :fill-pointer 2)))
        (list (string= filled "AB") (string= filled "ABC") (string-equal "ab" filled) (string= "AB" 'ab) (string-equal :ab '|ab|)
              (string= :ab '|ab|)))
      (t nil t t t nil))
(test-error "a vector of another length is still no string" (string= (vector #\a) (copy-seq "ab")) type-error)

(test "an order gives the index of the first difference"
      (list (string< "abc" "abd") (string< "ab" "abc") (string< "ab" "ab") (string<= "ab" "ab") (string> 'b "A")
            (string/= "" "a") (string-lessp "aB" "Ac") (string-not-lessp "AB" "ab") (string>= "a" "ab"))
      (2 2 nil 2 0 0 1 2 nil))
(test "only letters change case, in a fresh string of the same element type"
      (let ((base (coerce "az" 'base-string)))
        (list (string-upcase "`az{@AZ[") (string-downcase '|`az{@AZ[|) (char-code (char (string-upcase (string (code-char 233))) 0))
              (array-element-type (string-upcase base)) (eq base (string-downcase base))))
      ("`AZ{@AZ[" "`az{@az[" 201 base-char nil))
(test "joining narrow and wide strings"
      (let ((joined (concatenate 'string (make-string 30 :initial-element #\a) (string (code-char 955)) "b")))
        (list (length joined) (map 'list #'char-code (subseq joined 29))))
      (32 (97 955 98)))
(test "only what is before a fill pointer counts"
      (let ((buffer (make-array 4 :element-type 'character :initial-contents "abcd" :fill-pointer 2))
            (square (make-array '(1 2) :element-type 'character :initial-contents '("ab"))))
        (list (string= buffer "ab") (string= "abcd" buffer) (string-equal 'ab buffer) (string< buffer "abc") (string> buffer "ab")
              (equal buffer "ab") (equal "abcd" buffer) (equal square "ab") (= (sxhash buffer) (sxhash "ab"))
              (string-upcase buffer) (sort (list "abc" buffer) #'string<)))
      (t nil t 2 nil t nil nil t "AB" ("ab" "abc")))
