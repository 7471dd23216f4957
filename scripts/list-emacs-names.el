;;; -*- lexical-binding: t -*-
;; Lists the public names that Emacs starts with, so that Situ can tell one that it lacks from a mistake.
;; emacs -Q --batch -l scripts/list-emacs-names.el > packages/emacs-lisp/src/editor/emacs-names.json

(defun names-such-that (test)
  (let (names)
    (mapatoms (lambda (symbol)
                (when (and (funcall test symbol)
                           (string-match-p "\\`[a-z][^ \"\\]*\\'" (symbol-name symbol))
                           (not (string-match-p "--\\|internal\\|\\`names-such-that" (symbol-name symbol))))
                  (push (symbol-name symbol) names))))
    (mapconcat #'identity (sort names #'string<) " ")))

(let ((libraries '("C" "subr" "simple" "files" "window" "frame" "faces" "font-lock" "fill" "indent" "minibuffer" "mule"
                   "mule-cmds" "replace" "timer" "help" "syntax" "custom" "lisp" "paragraphs" "newcomment" "env"
                   "byte-run" "nadvice" "cl-generic" "elisp-mode" "lisp-mode" "prog-mode" "text-mode" "startup"
                   "version" "derived" "easymenu" "thingatpt" "warnings" "pp" "sort" "imenu" "inline" "time-date")))
  (dolist (kind '(("{" "functions" fboundp defun) ("," "variables" boundp defvar)))
    (princ (format "%s\n  \"%s\": \"%s\"" (nth 0 kind) (nth 1 kind)
                   (names-such-that
                    (lambda (symbol)
                      (and (funcall (nth 2 kind) symbol)
                           (member (file-name-base (or (symbol-file symbol (nth 3 kind)) "C")) libraries)))))))
  (princ "\n}\n"))
