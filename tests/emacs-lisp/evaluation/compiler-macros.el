;;; -*- lexical-binding: t -*-
(defun tagged (x) (declare (compiler-macro (lambda (form) (if (numberp x) `(list ,x) form)))) x)
(defun user () (list (tagged 1) (tagged 'a) (mapcar #'tagged '(1))))
(test "a compiler macro rewrites calls, or declines" (user) ((1) a (1)))
(defun failing (x) x)
(cl-define-compiler-macro failing (_) (error "No"))
(test "one that fails leaves the call" (failing 1) 1)
(test "cl-compiler-macroexpand" (mapcar #'cl-compiler-macroexpand '((tagged 1) (tagged a) a)) ((list 1) (tagged a) a))
