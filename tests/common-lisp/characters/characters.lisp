;;; Characters.

(test "comparisons" (list (char< #\a #\b #\c) (char/= #\a #\b #\a) (char-equal #\a #\A #\a) (char-lessp #\_ #\A) (char>= #\a)) (t nil t t t))
(test-error "every argument of a comparison is checked" (char= #\a #\b 1) type-error)
(test "case is one to one"
      (list (char-upcase #\é) (char-upcase #\ß) (both-case-p #\ß) (upper-case-p #\Λ) (lower-case-p #\1))
      (#\É #\ß nil t nil))
(test "classes" (list (alpha-char-p #\λ) (alpha-char-p #\@) (alphanumericp #\7) (graphic-char-p #\Newline) (standard-char-p #\Newline))
      (t nil t nil t))
(test "digits" (list (digit-char-p #\f 16) (digit-char-p #\8 8) (digit-char-p (code-char #x663)) (digit-char 11 12) (digit-char 10)) (15 nil 3 #\B nil))
(test-error "a radix is at most 36" (digit-char 1 37) type-error)
(test "codes go beyond 16 bits" (char-code (code-char #x1F600)) #x1F600)
(test-error "but not beyond Unicode" (code-char char-code-limit) type-error)
(test "names" (list (char-name #\Space) (char-name #\a) (name-char 'newline) (name-char "no such name")) ("Space" "LATIN_SMALL_LETTER_A" #\Newline nil))
(test "designators" (list (character "a") (character 'a)) (#\a #\A))
(test-error "a designator has one character" (character "ab") type-error)
(test "every code has one character"
      (loop for code in '(255 256 511 512 65535 65536 1114111)
            always (and (eq (code-char code) (code-char code)) (= (char-code (code-char code)) code)))
      t)
(test "blank characters have their Unicode names" (mapcar #'char-code '(#\Soft_hyphen #\Line_Separator)) (#xad #x2028))
(test "Unicode's names are read" (mapcar #'char-code '(#\Greek_Small_Letter_Alpha #\GREEK_SMALL_LETTER_LAMBDA #\Hangul_Syllable_Ga #\Byte_Order_Mark)) (#x3b1 #x3bb #xac00 #xfeff))
(test "and given" (list (char-name (code-char #x2603)) (char-code (name-char "snowman")) (char-name (code-char #x4e00))) ("SNOWMAN" #x2603 nil))
