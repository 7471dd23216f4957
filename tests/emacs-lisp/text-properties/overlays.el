;;; -*- lexical-binding: t -*-
(test "an overlay follows edits, as its ends are told to"
  (with-temp-buffer
    (insert "abcdef")
    (let ((plain (make-overlay 2 4)) (advancing (make-overlay 2 4 nil t t)))
      (goto-char 4) (insert "x")
      (goto-char 2) (insert "y")
      (list (overlay-start plain) (overlay-end plain) (overlay-start advancing) (overlay-end advancing))))
  (2 5 3 6))

(test "the overlay of highest priority gives a character's property"
  (with-temp-buffer
    (insert (propertize "abcdef" 'p 'text))
    (let ((outer (make-overlay 2 6)) (inner (make-overlay 3 4)))
      (overlay-put outer 'p 'outer)
      (overlay-put inner 'p 'inner)
      (let ((before (mapcar (lambda (position) (get-char-property position 'p)) '(1 2 3))))
        (overlay-put outer 'priority 1)
        (list before (get-char-property 3 'p) (next-overlay-change 2) (next-single-char-property-change 2 'p)
              (length (overlays-in 1 3))))))
  ((text outer inner) outer 3 6 1))

(test "an empty overlay can evaporate"
  (with-temp-buffer
    (insert "abc")
    (let ((overlay (make-overlay 1 2)))
      (overlay-put overlay 'evaporate t)
      (delete-region 1 2)
      (list (overlay-buffer overlay) (overlay-start overlay) (overlays-in 1 3))))
  (nil nil nil))

(test "fields"
  (with-temp-buffer
    (insert "ab" (propertize "cde" 'field 'x) "f")
    (list (field-beginning 4) (field-end 4) (field-string-no-properties 4) (constrain-to-field 1 4)))
  (3 6 "cde" 3))

(test "motion by lines stops at the edges of a field"
  (with-temp-buffer
    (insert (propertize "one" 'field 1) (propertize "two" 'field 2) "six\nten")
    (list (progn (goto-char 5) (list (line-beginning-position) (line-end-position) (line-end-position 2)))
          (progn (goto-char 1) (line-end-position))
          (let ((inhibit-field-text-motion t)) (goto-char 5) (beginning-of-line) (point))))
  ((4 7 14) 4 1))
