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
