;;; -*- lexical-binding: t -*-
(defun runs (text)
  "The values of the property `p' in a string or a buffer, one for each character."
  (let ((start (if (stringp text) 0 1)))
    (mapcar (lambda (index) (get-text-property index 'p text))
            (number-sequence start (+ start -1 (if (stringp text) (length text) (buffer-size text)))))))

(test "what copies a string keeps its properties"
  (let ((text (concat "a" (propertize "bc" 'p 1) " d")))
    (mapcar #'runs (list text (substring text 2) (copy-sequence text) (upcase text) (car (split-string text))
                         (string-trim text "a") (substring-no-properties text) (mapconcat #'identity (list text "e") "-"))))
  ((nil 1 1 nil nil) (1 nil nil) (nil 1 1 nil nil) (nil 1 1 nil nil) (nil 1 1) (1 1 nil nil) (nil nil nil nil nil) (nil 1 1 nil nil nil nil)))

(test "format keeps those of its arguments and of its control string"
  (list (runs (format "<%3s>" (propertize "x" 'p 1))) (runs (format (concat "a" (propertize "%d" 'p 2)) 42)))
  ((nil nil nil 1 nil) (nil 2 2)))

(test "replacing keeps those of the rest, of the groups and of the new text"
  (runs (replace-regexp-in-string "\\(b\\)c" (concat (propertize "X" 'p 2) "\\1") (propertize "abcd" 'p 1)))
  (1 2 1 1))

(test "a change says whether it changed anything"
  (let ((text (copy-sequence "abcd")))
    (list (add-text-properties 1 3 '(p 1) text) (add-text-properties 1 2 '(p 1) text)
          (remove-text-properties 0 2 '(p nil) text) (remove-list-of-text-properties 0 2 '(p) text) (runs text)))
  (t nil t nil (nil nil 1 nil)))

(test "searching for changes"
  (let ((text (concat "a" (propertize "b" 'p 1) (propertize "c" 'p 1 'q 2) "d")))
    (list (next-property-change 1 text) (next-single-property-change 1 'p text) (next-property-change 3 text)
          (next-single-property-change 1 'p text 2) (previous-single-property-change 3 'p text)
          (previous-property-change 1 text) (text-property-any 0 4 'q 2 text) (text-property-not-all 1 3 'p 1 text)))
  (2 3 nil 2 1 nil 2 nil))

(test "only one equality looks at them"
  (list (equal "a" (propertize "a" 'p 1)) (equal-including-properties "a" (propertize "a" 'p 1))
        (equal-including-properties (propertize "ab" 'p 1) (concat (propertize "a" 'p 1) (propertize "b" 'p 1))))
  (t nil t))

(test "they are printed and read"
  (list (prin1-to-string (concat "a" (propertize "b" 'p 1 'q 2))) (runs (read "#(\"abc\" 1 2 (p x))")))
   ("#(\"ab\" 1 2 (p 1 q 2))" (nil x nil)))

(test "faces accumulate"
  (let ((text (propertize "a" 'face 'bold)))
    (add-face-text-property 0 1 'italic t text)
    (get-text-property 0 'face text))
  (bold italic))

(test "in a buffer they move with the text, and are inherited on request"
  (with-temp-buffer
    (insert (propertize "abc" 'p 1))
    (goto-char 2)
    (insert "x")
    (goto-char (point-max))
    (insert-and-inherit "y")
    (delete-region 1 2)
    (list (runs (current-buffer)) (runs (buffer-substring 1 3)) (runs (buffer-substring-no-properties 2 3))))
  ((nil 1 1 1) (nil 1) (nil)))

(test-error "a position outside the text" (get-text-property 4 'p "abc") args-out-of-range)

(test-error "read-only text"
  (with-temp-buffer (insert (propertize "abc" 'read-only t)) (delete-region 1 2))
  text-read-only)
