;;; -*- lexical-binding: t -*-
;; Edits main.lisp in the current folder with Eglot, and prints what it sees. The arguments are the server's command.
(package-initialize)
(require 'eglot)

(add-to-list 'eglot-server-programs (cons '(lisp-mode emacs-lisp-mode) command-line-args-left))
(setq command-line-args-left nil
      eglot-sync-connect 120
      jsonrpc-default-request-timeout 120
      make-backup-files nil)

(defun show (label value) (princ (format "%s: %s\n" label value)))

(defun go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (backward-char 2))

(defun diagnostic-about (text)
  (with-timeout (120 (error "No diagnostic about %s" text))
    (let (found)
      (while (not found)
        (accept-process-output nil 0.1)
        (flymake-start)
        (setq found (seq-find (lambda (each) (string-search text (flymake-diagnostic-text each))) (flymake-diagnostics))))
      (buffer-substring-no-properties (flymake-diagnostic-beg found) (flymake-diagnostic-end found)))))

(find-file "main.lisp")
(apply #'eglot (eglot--guess-contact))
(show "warning" (diagnostic-about "never used"))

(go-to "(area")
(show "definition" (mapcar (lambda (found) (substring-no-properties (xref-item-summary found))) (xref-backend-definitions 'eglot "area")))

(goto-char (point-max))
(insert "(are")
(pcase-let ((`(,start ,end ,table . ,_) (eglot-completion-at-point)))
  (show "completion" (mapcar #'substring-no-properties (all-completions (buffer-substring start end) table))))
(delete-char -4)
;; Eglot sends a change when Emacs is idle, which in batch mode it never is, and does not send it before a renaming.
(eglot--signal-textDocument/didChange)

(go-to "(area")
;; Eglot asks before it changes a file that is not being visited.
(cl-letf (((symbol-function 'y-or-n-p) #'always))
  (eglot-rename "surface"))
(save-some-buffers t)
(eglot-shutdown (eglot-current-server) nil 60)
