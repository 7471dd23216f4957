;;; -*- lexical-binding: t -*-
(defvar-local depth 1)
(defvar plain 1)
(test "setting an automatic variable makes it local"
  (list (with-temp-buffer (setq depth 2) (list depth (default-value 'depth) (local-variable-p 'depth))) depth)
  ((2 1 t) 1))
(test "setq-local leaves the default alone"
  (with-temp-buffer (setq-local plain 2) (list plain
      (with-temp-buffer plain) (progn (kill-local-variable 'plain) plain)))
  (2 1 1))
(test "let restores the value of the buffer where it began"
  (with-temp-buffer (setq-local plain 2) (let ((home (current-buffer)))
      (with-temp-buffer (let ((other (current-buffer))) (set-buffer home) (let ((plain 3))
          (set-buffer other)) (list plain (buffer-local-value 'plain home))))))
  (1 2))
(test "under let, setting makes nothing local"
  (with-temp-buffer (list (let ((depth 5)) (setq depth 6) (list (local-variable-p 'depth)
          (with-temp-buffer depth))) depth))
  ((nil 6) 1))
(test "a variable can become local under let"
  (progn (defvar late 1) (with-temp-buffer (setq-local late 0))
    (with-temp-buffer (let ((late 2)) (setq-local late 3)) (list late (default-value 'late))))
  (3 1))
(test "setq-default is seen where nothing is local"
  (with-temp-buffer (setq depth 2) (setq-default depth 7) (list depth (with-temp-buffer depth)))
  (2 7))
(test "permanent variables survive"
  (with-temp-buffer (put 'depth 'permanent-local t)
    (setq-local depth 2 plain 2) (kill-all-local-variables) (list depth plain))
  (2 1))
(test "a value in another buffer is a place"
  (let ((buffer (generate-new-buffer "b"))) (setf
      (buffer-local-value 'plain buffer) 4) (list plain (with-current-buffer buffer plain)))
  (1 4))
(test "case-fold-search is automatic" (progn (with-temp-buffer (setq case-fold-search nil)) (string-match "a" "A")) 0)
(test "a local hook runs the default one too"
  (let (log) (add-hook 'some-hook (lambda () (push 'default log)))
    (with-temp-buffer (add-hook 'some-hook (lambda () (push 'local log)) nil t)
      (run-hooks 'some-hook)) (run-hooks 'some-hook) log)
  (default default local))
(test "removing the last local function restores the default"
  (with-temp-buffer (add-hook 'other-hook 'car nil t) (remove-hook 'other-hook 'car t) (local-variable-p 'other-hook))
  nil)
(define-minor-mode tidy-mode "Tidy.")
(test "a minor mode is on in one buffer"
  (list (with-temp-buffer (tidy-mode 1) tidy-mode) (with-temp-buffer tidy-mode))
  (t nil))
(defvar made-local-later 1)
(defun bind-and-move (buffer) (let ((made-local-later 3)) (set-buffer buffer)))
(test "a let that was compiled before its variable became local restores its own buffer's value"
  (let ((other (generate-new-buffer "other")))
    (bind-and-move (current-buffer))
    (with-temp-buffer
      (setq-local made-local-later 2)
      (save-current-buffer (bind-and-move other))
      (list made-local-later (buffer-local-value 'made-local-later other))))
  (2 1))
