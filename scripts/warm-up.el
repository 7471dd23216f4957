;;; What most runs of Emacs Lisp do, for its bundle's code cache. -*- lexical-binding: t -*-
(require 'cl-lib)

(defvar total 0)
(defmacro twice (form) `(progn ,form ,form))
(cl-defstruct point x y)

(defun main (items)
  (dolist (item items) (twice (cl-incf total item)))
  (pcase (cl-loop for item in items when (> item 1) collect item)
    (`(,first . ,_) (format "%s %S" first (make-point :x total)))))

(string-match "[0-9]+" (main '(1 2 3)))
