;;; -*- lexical-binding: t -*-
;; Lists public names of Emacs, so that Situ can tell one that it lacks from a mistake. Format the result.
;; emacs -Q --batch -l scripts/list-emacs-names.el > packages/emacs-lisp/src/editor/emacs-names.json

(defconst list--core
  (regexp-opt '("C" "subr" "simple" "files" "window" "frame" "faces" "font-core" "font-lock" "fill" "indent"
                "minibuffer" "mule" "mule-cmds" "replace" "timer" "help" "syntax" "custom" "lisp" "paragraphs"
                "newcomment" "env" "byte-run" "nadvice" "cl-generic" "elisp-mode" "lisp-mode" "prog-mode"
                "text-mode" "startup" "version" "derived" "easymenu" "thingatpt" "warnings" "pp" "sort" "imenu"
                "inline" "time-date")))

(defconst list--preloaded (let (names) (mapatoms (lambda (name) (when (fboundp name) (push name names)))) names))

(defun list--names (test kind files)
  "The names that pass TEST and whose definition of KIND is in one of FILES, in lines of about 100 columns."
  (let (names)
    (mapatoms (lambda (name)
                (when (and (funcall test name)
                           (string-match-p "\\`[a-z][^ \"\\]*\\'" (symbol-name name))
                           (not (string-match-p "--\\|internal" (symbol-name name)))
                           (or (string-match-p (concat "\\`" files "\\'")
                                               (file-name-base (or (symbol-file name kind) "C")))
                               (and (eq files list--core) (eq kind 'defun) (autoloadp (symbol-function name)))))
                  (push (symbol-name name) names))))
    (list--lines names)))

(defun list--lines (names)
  (let (lines)
    (dolist (name (sort names #'string<))
      (if (and lines (< (+ (length (car lines)) (length name)) 110))
          (setcar lines (concat (car lines) " " name))
        (push name lines)))
    (vconcat (nreverse lines))))

(defun list--by-library (test)
  "Of the libraries that are part of Situ, what Emacs has only after a `require'."
  (mapcar (lambda (library)
            (cons (car library)
                  (list--names (lambda (name) (and (funcall test name) (not (memq name list--preloaded))))
                               'defun (cdr library))))
          '((cl-lib . "cl-\\(?:lib\\|macs\\|seq\\|extra\\)") (seq . "seq") (subr-x . "subr-x"))))

(defun list--libraries ()
  "Those that Emacs comes with, but for the inner parts of its applications."
  (list--lines
   (mapcar #'file-name-base
           (cons "org" (mapcan (lambda (directory)
                                 (when (string-match-p "/\\(?:\\(?:emacs-\\)?lisp\\|calendar\\|net\\|progmodes\\|textmodes\\|url\\|vc\\)\\'" directory)
                                   (directory-files directory nil "\\.elc\\'")))
                               load-path)))))

(defun list--called-at-run-time-p (name)
  "Whether a compiled call to NAME still needs its library."
  (and (functionp name)
       (not (symbolp (symbol-function name)))
       (not (get name 'compiler-macro))
       (not (get name 'byte-optimizer))))

(let ((at-start `((functions . ,(list--names #'fboundp 'defun list--core))
                  (macros . ,(list--names #'macrop 'defun list--core))
                  (variables . ,(list--names #'boundp 'defvar list--core))
                  (libraries . ,(list--libraries)))))
  (mapc #'require '(cl-lib cl-macs cl-seq cl-extra seq subr-x))
  (princ (json-serialize `(,@at-start
                           (requiredMacros . ,(list--by-library #'macrop))
                           (requiredFunctions . ,(list--by-library #'list--called-at-run-time-p))))))
