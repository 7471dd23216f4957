;;; -*- lexical-binding: t -*-
;; Lists the variables that Emacs defines in C, by their values in batch mode. Format the result.
;; emacs -Q --batch -l scripts/list-emacs-variables.el > packages/emacs-lisp/src/editor/emacs-variables.json

(defconst list--passed-over
  (concat "\\`\\(?:comp\\|native-comp\\|dbus\\|gnutls\\|x\\|xft\\|font\\|bidi\\|profiler\\|redisplay\\|libgnutls\\)-"
          "\\|-consed\\'\\|\\`\\(?:gc-elapsed\\|gcs-done\\|pure-bytes-used\\|main-thread\\|terminal-frame\\)\\'")
  "The names of variables that concern parts which Situ lacks, or the state of one process.")

(defun list--initial-value (name)
  "The text of the value that NAME starts with. What preloaded Lisp has added to a list is left out."
  (let ((value (default-toplevel-value name)))
    (cond ((or (symbolp value) (numberp value)) (prin1-to-string value))
          ((and (consp value) (not (keymapp value))) "nil"))))

(let ((groups (list (list 'global) (list 'perBuffer) (list 'notSpecial))) names)
  (mapatoms (lambda (name)
              (when (and (boundp name)
                         (integerp (get name 'variable-documentation))
                         (not (symbol-file name 'defvar))
                         (eq (indirect-variable name) name)
                         (not (string-match-p list--passed-over (symbol-name name)))
                         (list--initial-value name))
                (push name names))))
  (dolist (name (sort names #'string<))
    (let* ((kind (cond ((not (special-variable-p name)) 'notSpecial)
                       ((with-temp-buffer (local-variable-if-set-p name)) 'perBuffer)
                       (t 'global)))
           (value (intern (list--initial-value name)))
           (lines (alist-get value (alist-get kind groups))))
      (if (and lines (< (+ (length (car lines)) (length (symbol-name name))) 105))
          (setcar lines (format "%s %s" (car lines) name))
        (push (symbol-name name) (alist-get value (alist-get kind groups))))))
  (dolist (group groups)
    (dolist (entry (cdr group))
      (setcdr entry (vconcat (reverse (cdr entry))))))
  (princ (json-serialize groups)))
