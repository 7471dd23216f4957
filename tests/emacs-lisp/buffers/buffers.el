;;; -*- lexical-binding: t -*-
;; Every expected value is what GNU Emacs 28.2 gives.

(test "with-temp-buffer kills its buffer, even on an error"
  (let ((before (current-buffer)) made)
    (ignore-errors (with-temp-buffer (setq made (current-buffer)) (error "Stop")))
    (list (buffer-live-p made) (eq before (current-buffer))))
  (nil t))

(test "buffers have names"
  (let* ((a (generate-new-buffer "n")) (b (generate-new-buffer "n")))
    (prog1 (list (buffer-name b) (eq a (get-buffer-create "n")) (format "%S" a)) (kill-buffer a) (kill-buffer b)))
  ("n<2>" t "#<buffer n>"))

(test "an unknown buffer cannot be selected"
  (condition-case e (set-buffer "none") (error e))
  (error "No buffer named none"))

(test "markers follow the text"
  (with-temp-buffer
    (insert "abcdef")
    (let ((stays (copy-marker 3)) (advances (copy-marker 3 t)) (inside (copy-marker 6)))
      (goto-char 3)
      (insert "XY")
      (delete-region 7 9)
      (mapcar #'marker-position (list stays advances inside (make-marker)))))
  (3 5 7 nil))

(test "save-excursion and save-restriction allow for edits"
  (with-temp-buffer
    (insert "abcdef")
    (narrow-to-region 3 5)
    (save-excursion (save-restriction (widen) (goto-char 1) (insert "--")))
    (list (point) (point-min) (buffer-string) (buffer-size)))
  (7 5 "cd" 8))

(test "forward-line says how many lines were lacking"
  (with-temp-buffer
    (insert "a\nb")
    (list (forward-line -5) (forward-line 5) (forward-line 1) (line-number-at-pos) (count-lines 1 (point-max))))
  (-4 3 1 2 2))

(test "motion stops at the end with an error"
  (with-temp-buffer (insert "ab") (goto-char 1) (list (condition-case e (forward-char 5) (error e)) (point)))
  ((end-of-buffer) 3))

(test "a region must be accessible"
  (with-temp-buffer (condition-case e (buffer-substring 1 5) (error (format "%S" e))))
  "(args-out-of-range #<buffer  *temp*> 1 5)")

(test "a failed search can signal, stay or move"
  (with-temp-buffer
    (insert "aXbXc")
    (goto-char 1)
    (list (search-forward "x" nil t 2)
          (search-forward "z" nil t)
          (point)
          (search-forward "z" nil 'move)
          (point)
          (re-search-backward "[ab]")
          (condition-case e (search-forward "z") (error e))))
  (5 nil 5 nil 6 3 (search-failed "z")))

(test "replacing in a loop"
  (with-temp-buffer
    (insert "a1 b22")
    (goto-char 1)
    (while (re-search-forward "\\([a-z]\\)\\([0-9]+\\)" nil t) (replace-match "\\2-\\1"))
    (buffer-string))
  "1-a 22-b")

(test "a marker goes after the replacement of an empty match"
  (with-temp-buffer
    (insert "a")
    (let ((end (point-marker))) (looking-at "") (replace-match "xy") (marker-position end)))
  4)

(test "saved match data follow the text"
  (with-temp-buffer
    (insert "ab")
    (search-backward "b")
    (save-match-data (goto-char 1) (insert "--"))
    (list (match-beginning 0) (match-string 0)))
  (4 "b"))

(test "skipping"
  (with-temp-buffer
    (insert "ab]-1 x")
    (goto-char 1)
    (list (skip-chars-forward "a-b]\\-")
          (skip-chars-forward "[:digit:]")
          (skip-syntax-forward " ")
          (skip-chars-backward "^a")
          (looking-back "a" nil)))
  (4 1 1 -5 t))

(test "count-matches minds a capital"
  (with-temp-buffer (insert "aA a") (list (count-matches "a" 1) (count-matches "A" 1)))
  (3 1))

(test "a buffer is a stream"
  (list (with-temp-buffer
          (prin1 '(a "b") (current-buffer))
          (insert " 2")
          (goto-char 1)
          (list (read (current-buffer)) (point)))
        (with-output-to-string (princ 1) (with-current-buffer standard-output (insert "x"))))
  (((a "b") 8) "1x"))

(test "fill-region keeps paragraphs, indentation and the ends of sentences"
  (with-temp-buffer
    (insert "One two.\nThree Mr. Four five six\n\n  aa bb cc dd ee ff gg\n")
    (let ((fill-column 17)) (fill-region 1 (point-max)))
    (buffer-string))
  "One two.  Three\nMr. Four five six\n\n  aa bb cc dd ee\n  ff gg\n")

(test "file names"
  (list (file-name-directory "a/b.c")
        (file-name-extension "a/b.tar.gz~")
        (file-name-sans-extension "a.b/.c")
        (file-name-base "/a/b.el")
        (directory-file-name "/a/")
        (file-name-concat "a" nil "b")
        (expand-file-name "../c" "/a/b")
        (file-relative-name "/a/c/d" "/a/b/"))
  ("a/" "gz" "a.b/.c" "b" "/a" "a/b" "/a/c" "../c/d"))

(test "files are written and read as UTF-8"
  (progn
    (with-temp-file "note.txt" (insert "é\n"))
    (write-region "😀" nil "note.txt" t 0)
    (prog1 (with-temp-buffer
             (list (cadr (insert-file-contents "note.txt")) (point) (buffer-string) (directory-files "." nil "note")))
      (delete-file "note.txt")))
  (3 1 "é\n😀" ("note.txt")))

(test "a missing file has its own error"
  (condition-case e
    (with-temp-buffer (insert-file-contents "absent.txt"))
    (file-missing (list (cadr e) (file-exists-p "absent.txt"))))
  ("Opening input file" nil))
