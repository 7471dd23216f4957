;;; -*- lexical-binding: t -*-
(defun peek (name) (and (boundp name) (symbol-value name)))
(test "a local defvar reaches to the end of its scope"
      (list (let (_) (defvar local) (let ((local 1)) (peek 'local))) (let ((local 2)) (peek 'local)))
      (1 nil))
(defvar file-wide)
(test "a defvar without a value holds for the file, but is not global"
      (list (let ((file-wide 1)) (peek 'file-wide)) (special-variable-p 'file-wide))
      (1 nil))
(test "eval binds as it is told" (mapcar (lambda (lexical) (eval '(let ((x 1)) (peek 'x)) lexical)) '(nil t)) (1 nil))
(test "eval takes bindings" (eval '(+ a b) '((a . 1) (b . 2) (a . 10))) 3)
(test "a parameter can be repeated" (funcall (lambda (_ _ x) x) 1 2 3) 3)
(test "each turn of a loop can have its own binding"
      (let ((i 0) closures) (while (< i 2) (let ((j i)) (push (lambda () j) closures)) (setq i (1+ i))) (mapcar #'funcall closures))
      (1 0))
(test "all operands are evaluated before any is added" (let (seen) (ignore-errors (+ 1 'a (setq seen t))) seen) t)
(test "floats overflow to infinity" (let ((x 1e308)) (list (* x 10.0) (/ x 0.0) (/ -7 2) (% -7 2) (mod -7 2))) (1.0e+INF 1.0e+INF -3 -1 1))
