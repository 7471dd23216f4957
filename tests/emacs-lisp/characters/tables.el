;;; -*- lexical-binding: t -*-
(test "ranges, defaults and parents"
  (let ((table (make-char-table 'sample)) (parent (make-char-table 'sample 'inherited)))
    (set-char-table-range table '(#x3b1 . #x3c9) 'greek)
    (aset table #x3c0 'pi)
    (set-char-table-parent table parent)
    (mapcar (lambda (character) (aref table character)) '(?a #x3b1 #x3c0 #x3c1 #x3ca)))
  (inherited greek pi greek inherited))

(test "mapping joins neighbours that are alike"
  (let ((table (make-char-table nil)) found)
    (set-char-table-range table '(250 . 300) 'run)
    (aset table ?a 'one)
    (map-char-table (lambda (key value) (push (cons (if (consp key) (list (car key) (cdr key)) key) value) found)) table)
    (nreverse found))
  ((97 . one) ((250 300) . run)))

(test "a syntax table is a char table of descriptors"
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124b" table)
    (list (char-table-p table) (aref table ?/) (aref table ?\() (string-to-syntax "(]") (matching-paren ?\])))
  (t (2818049) (4 . 41) (4 . 93) 91))

(test "characters by name" (list ?\N{GREEK SMALL LETTER PI} "\N{latin small letter a}\N{U+62}") (960 "ab"))

(test-error "an unknown name" (read "?\\N{NO SUCH LETTER}") invalid-read-syntax)
