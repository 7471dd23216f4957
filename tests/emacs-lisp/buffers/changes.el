;;; -*- lexical-binding: t -*-
(test "hooks are told of each change"
  (with-temp-buffer
    (let (seen)
      (add-hook 'before-change-functions (lambda (&rest bounds) (push bounds seen)) nil t)
      (add-hook 'after-change-functions (lambda (&rest bounds) (push bounds seen)) nil t)
      (insert "abc")
      (delete-region 1 3)
      (with-silent-modifications (insert "x"))
      (nreverse seen)))
  ((1 1) (1 4 0) (1 3) (1 1 2)))

(test "the undo list"
  (with-temp-buffer
    (insert "abc")
    (buffer-enable-undo)
    (insert "d" "e")
    (delete-region 1 2)
    (list (nth 0 buffer-undo-list) (nth 1 buffer-undo-list)))
  (("a" . 1) (4 . 6)))

(test-error "a read-only buffer" (with-temp-buffer (setq buffer-read-only t) (insert "a")) buffer-read-only)

(test "the region"
  (with-temp-buffer
    (insert "abcd")
    (set-marker (mark-marker) 2)
    (list (region-beginning) (region-end)))
  (2 5))

(test "columns follow tab-width" (with-temp-buffer (setq tab-width 4) (insert "a\tb") (current-column)) 5)

(defvar watched 0)

(test "a watcher is told before a variable changes"
  (let* (seen (watcher (lambda (_name value operation _buffer) (push (list operation value watched) seen))))
    (add-variable-watcher 'watched watcher)
    (setq watched 1)
    (let ((watched 2)) (ignore watched))
    (remove-variable-watcher 'watched watcher)
    (setq watched 3)
    (nreverse seen))
  ((set 1 0) (let 2 1) (unlet 1 2)))
