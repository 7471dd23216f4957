;;; -*- lexical-binding: t -*-
;; Lists the public names that Emacs starts with, so that Situ can tell one that it lacks from a mistake.
;; emacs -Q --batch -l scripts/list-emacs-names.el > packages/emacs-lisp/src/editor/emacs-names.json

(defun names-such-that (test)
  (let (names)
    (mapatoms (lambda (symbol)
                (when (and (funcall test symbol)
                           (string-match-p "\\`[a-z][^ \"\\]*\\'" (symbol-name symbol))
                           (not (string-match-p "--\\|internal\\|\\`names-such-that\\|\\`called-at-run" (symbol-name symbol))))
                  (push (symbol-name symbol) names))))
    (mapconcat #'identity (sort names #'string<) " ")))

(defun called-at-run-time-p (symbol)
  "Whether a compiled call to SYMBOL still needs its library."
  (and (functionp symbol)
       (not (symbolp (symbol-function symbol)))
       (not (get symbol 'compiler-macro))
       (not (get symbol 'byte-optimizer))))

(let ((libraries '("C" "subr" "simple" "files" "window" "frame" "faces" "font-core" "font-lock" "fill" "indent"
                   "minibuffer" "mule" "mule-cmds" "replace" "timer" "help" "syntax" "custom" "lisp" "paragraphs"
                   "newcomment" "env" "byte-run" "nadvice" "cl-generic" "elisp-mode" "lisp-mode" "prog-mode"
                   "text-mode" "startup" "version" "derived" "easymenu" "thingatpt" "warnings" "pp" "sort" "imenu"
                   "inline" "time-date")))
  (dolist (kind '(("{" "functions" fboundp defun) ("," "macros" macrop defun) ("," "variables" boundp defvar)))
    (princ (format "%s\n  \"%s\": \"%s\"" (nth 0 kind) (nth 1 kind)
                   (names-such-that
                    (lambda (symbol)
                      (and (funcall (nth 2 kind) symbol)
                           (or (member (file-name-base (or (symbol-file symbol (nth 3 kind)) "C")) libraries)
                               (and (eq (nth 3 kind) 'defun) (autoloadp (symbol-function symbol))))))))))
  ;; Of the libraries that are part of Situ, what Emacs has only after a `require'.
  (let ((preloaded (split-string (names-such-that #'fboundp))))
    (mapc #'require '(cl-lib cl-macs cl-seq cl-extra seq subr-x))
    (dolist (kind `(("requiredMacros" . macrop) ("requiredFunctions" . ,#'called-at-run-time-p)))
      (princ (format ",\n  \"%s\": {" (car kind)))
      (dolist (library '(("cl-lib" . "\\`cl-\\(lib\\|macs\\|seq\\|extra\\)") ("seq" . "\\`seq") ("subr-x" . "\\`subr-x")))
        (princ (format "%s \"%s\": \"%s\"" (if (equal (car library) "cl-lib") "" ",") (car library)
                       (names-such-that
                        (lambda (symbol)
                          (and (funcall (cdr kind) symbol)
                               (string-match-p (cdr library) (file-name-base (or (symbol-file symbol 'defun) "")))
                               (not (member (symbol-name symbol) preloaded))))))))
      (princ " }")))
  (princ "\n}\n"))
