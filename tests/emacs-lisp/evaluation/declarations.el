;;; -*- lexical-binding: t -*-
(defun binds-early () (let ((declared-later 1)) (peek-declared-later)))
 (defvar declared-later 0)
(defun peek-declared-later () declared-later)

(test "a let is dynamic once its variable has been declared, however that is written" (binds-early) 1)

(defun binds-used () (let ((uu 1)) (list uu (symbol-value 'uu))))
(eval (list 'defvar (intern "uu") 0))

(test "also by a declaration that no text shows" (binds-used) (1 1))

(defun binds-other () (let ((never-declared 1)) (boundp 'never-declared)))
'(
(defvar never-declared 0))

(test "what only looks like a declaration is none" (binds-other) nil)

(test "a guard sees the variable of a let pattern" (pcase 1 ((and (let big t) (guard big)) 'big)) big)

(test "equal ends on a cycle through elements"
  (let ((a (list 1)) (b (list 1))) (setcar a a) (setcar b b) (equal a b))
  t)

(test-error "and refuses one through tails"
  (let ((a (list 1)) (b (list 1))) (equal (setcdr a a) (setcdr b b)))
  circular-list)

(defvar depth-limit 'global)
(defun closes-over (depth-limit) (lambda () (list depth-limit (symbol-value 'depth-limit))))

(test "a parameter is lexical even if its name is special" (funcall (closes-over 'parameter)) (parameter global))

(test "a few standard variables are not special" (funcall (let ((values 1)) (lambda () values))) 1)

(test "a symbol macro may hide a special variable" (cl-symbol-macrolet ((depth-limit 2)) depth-limit) 2)
