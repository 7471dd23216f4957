;;; -*- lexical-binding: t -*-
(test "completion"
  (let ((table '("foobar" ("foobaz" . 1) other)))
    (list (try-completion "f" table) (try-completion "other" table) (try-completion "x" table)
          (all-completions "foo" table #'consp) (test-completion "foobar" table)
          (let ((completion-ignore-case t)) (try-completion "FOOBAR" table))))
  ("fooba" t nil ("foobaz") t "foobar"))

(defface sample-face '((default :weight bold) (((min-colors 88)) :foreground "red") (t :underline t)) "A face.")

(test "a face is resolved for a terminal without colours"
  (list (and (facep 'sample-face) t) (facep 'no-such-face)
        (mapcar (lambda (name) (internal-get-lisp-face-attribute 'sample-face name)) '(:weight :foreground :underline)))
  (t nil (bold unspecified t)))

(test "a function without a name can be a command"
  (let ((command (lambda (count) (interactive "p") count)))
    (list (commandp command) (commandp #'car) (let ((current-prefix-arg '(4))) (call-interactively command))))
  (t nil 4))

(test "a standard variable is special, and may be local when it is set"
  (list (let ((inhibit-field-text-motion t)) (symbol-value 'inhibit-field-text-motion))
        (with-temp-buffer (setq truncate-lines t) (default-value 'truncate-lines)))
  (t nil))

(test "colours by number"
  (mapcar #'color-values-from-color-spec '("#f0a" "rgb:f/80/123" "rgbi:0/0.5/1" "#ff" "rgbi:2/0/0"))
  ((65535 0 43690) (65535 32896 4657) (0 32768 65535) nil nil))

(test "a window that is not selected keeps a point of its own"
  (let ((saved (current-window-configuration)) (first (selected-window)))
    (set-window-buffer first (get-buffer-create "shown"))
    (set-window-new-pixel first 14)
    (let ((second (split-window-internal first 10 'below 0.5)))
      (with-current-buffer "shown" (insert "text"))
      (list (mapcar #'window-point (window-list)) (window-top-line second) (window-live-p (window-parent second))
            (progn (set-window-configuration saved) (list (window-live-p second) (window-total-height))))))
  ((5 1) 14 nil (nil 24)))

(test "the library's commands are commands"
  (with-temp-buffer (let ((current-prefix-arg 2)) (call-interactively #'newline)) (list (commandp 'forward-char) (buffer-string)))
  (t "\n\n"))

(test "Emacs's byte code is read, and cannot be called"
  (condition-case caught (funcall (read "#[0 \"\\300\\207\" [1] 1]")) (error (car caught)))
  situ-unsupported)

(test "the library's macros say how they are indented"
  (mapcar (lambda (name) (get name 'lisp-indent-function)) '(progn when if lambda car))
  (0 1 2 defun nil))
