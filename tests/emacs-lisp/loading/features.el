;;; -*- lexical-binding: t -*-
(test "a hook for a feature that is there runs at once" (eval-after-load 'emacs '(+ 1 2)) 3)
(test "subfeatures" (progn (provide 'whole '(part)) (list (featurep 'whole 'part) (featurep 'whole 'other))) (t nil))
(test "a missing library may be allowed" (list (require 'absent nil t) (load "absent" t t)) (nil nil))
(test "or else it is named" (condition-case e (require 'absent) (error e))
      (file-missing "Cannot open load file" "No such file or directory" "absent"))
(test "autoload leaves a definition alone" (list (autoload 'car "absent") (autoload 'new "absent") (functionp 'new)) (nil new t))
(test "parts of file names"
      (mapcar (lambda (part) (funcall part "/a/b.c.el"))
              '(file-name-directory file-name-nondirectory file-name-base file-name-extension file-name-sans-extension))
      ("/a/" "b.c.el" "b.c" "el" "/a/b.c"))
(test "expand-file-name" (list (expand-file-name "../b/./c/" "/x/y") (expand-file-name "/a//b" "/x")) ("/x/b/c/" "/a/b"))
(test "versions" (list (version< "1.9" "1.10") (version< "1.0rc1" "1.0") (version= "1" "1.0")) (t t t))
(require 'cl)
(test "cl gives names without the prefix"
  (let ((l (list 1 2))) (incf (first l)) (defstruct old a)
    (list (loop for x in l collect (evenp x)) (list* 1 '(2))
      (remove* 2 l) (old-a (make-old :a 1)) (eval-when (eval) 3)))
  ((t t) (1 2) nil 1 3))
(test "a buffer is evaluated as its first line says"
  (mapcar (lambda (line) (with-temp-buffer (insert line "\n(setq found (let ((v 1)) (boundp 'v)))")
        (eval-buffer) (symbol-value 'found))) '("" ";; -*- lexical-binding: t -*-"))
  (t nil))
(test "so can a region be"
  (with-temp-buffer (set-buffer-multibyte t) (insert "(setq found 1) (setq found 2)")
    (eval-region 1 15) (symbol-value 'found))
  1)
(test "setenv"
  (list (setenv "SOME_NAME" "1") (getenv "SOME_NAME") (setenv "SOME_NAME") (getenv "SOME_NAME"))
  ("1" "1" nil nil))
(test "a version may end in a letter" (version-to-list "1.0b") (1 0 2))
(test "its flet is dynamic, and its lexical-let closes"
  (list (flet ((outer () 1)) (funcall 'outer)) (funcall (eval '(lexical-let* ((a 1) (b a)) (lambda () (incf b))))))
  (1 2))
