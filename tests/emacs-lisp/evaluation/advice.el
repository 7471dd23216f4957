;;; -*- lexical-binding: t -*-
(defun scale (n) (* 2 n))
(defun add-one (original n) (1+ (funcall original n)))
(test "advice outlasts a new definition"
  (progn (advice-add 'scale :around #'add-one)
    (advice-add 'scale :around #'add-one) (list (scale 5) (progn (defun scale (n) (* 3 n)) (scale 5))))
  (11 16))
(test "cl-letf does not double it" (progn (cl-letf (((symbol-function 'scale) #'-)) (scale 1)) (scale 5)) 16)
(test "and it can be removed"
  (list (and (advice-member-p #'add-one 'scale) t) (advice-remove 'scale #'add-one) (scale 5))
  (t nil 15))
(test "each way of combining"
  (mapcar (lambda (how) (let ((f #'list)) (add-function :override (var f) #'ignore) (remove-function
          (var f) #'ignore) (advice-add 'scale how #'vector) (prog1 (scale 2) (advice-remove 'scale #'vector)))) '(:before :after :override :before-while :before-until :after-while :after-until :filter-return))
  (6 6 [2] 6 [2] [2] 6 [6]))
(test "depth orders, and a name removes"
  (let ((f #'list)) (add-function :filter-return
      (var f) #'car '((depth . -1) (name . first)))
    (add-function :filter-args (var f) #'reverse)
    (list (funcall f 1 2) (progn (remove-function (var f) 'first) (funcall f 1 2))))
  (2 (2 1)))
(test "define-advice names its function"
  (progn (define-advice scale (:filter-return (n) negated) (- n)) (list (scale 1) (fboundp 'scale@negated)))
  (-3 t))
(test "call-interactively evaluates the arguments"
  (progn (defun command (a b) (interactive (list 1 2))
      (list a b)) (defun counted (n) (interactive "p") n)
    (list (call-interactively 'command) (call-interactively 'counted)))
  ((1 2) 1))
