;;; -*- lexical-binding: t -*-
(defgroup sample nil "A group." :prefix "sample-")
(defvar sample-log nil)
(defcustom sample-size (+ 1 2) "A size." :type 'integer :group 'sample
  :set (lambda (name value) (push value sample-log) (set-default name value)))
(test "an option is set by its setter" (list sample-size sample-log (special-variable-p 'sample-size) (get 'sample 'custom-group))
  (3 (3) t ((sample-size custom-variable))))
(test "its standard value is kept" (eval (car (get 'sample-size 'standard-value)) t) 3)
(test "customize-set-variable" (progn (customize-set-variable 'sample-size 4) sample-log) (4 3))
(defvar sample-early 'mine)
(defcustom sample-early (error "Evaluated") "Set before." :type 'symbol)
(test "an option keeps an earlier value" sample-early mine)
(test "defface" (defface sample-face '((t :bold t)) "A face.") sample-face)
(define-minor-mode sample-mode "A mode." :lighter " S" (push (list 'body sample-mode) sample-log))
(test "a mode's argument" (list (sample-mode) (sample-mode -1) (sample-mode 'toggle) (sample-mode 0) (sample-mode t) sample-mode)
  (t nil t nil t t))
(test "the body runs, and then the hook"
  (let ((sample-log nil) (sample-mode-hook (list (lambda () (push 'hook sample-log))))) (sample-mode -1) sample-log)
  (hook (body nil)))
(define-globalized-minor-mode global-sample-mode sample-mode (lambda () (sample-mode 1)))
(test "a globalized mode" (list global-sample-mode (global-sample-mode 1) sample-mode (global-sample-mode -1) sample-mode)
  (nil t t nil nil))
(defvar sample-state (list nil))
(define-minor-mode placed-mode "Kept elsewhere." :variable (car sample-state))
(test "a mode in a place" (list (placed-mode) sample-state (boundp 'placed-mode)) (t (t) nil))
(test "depths order a hook"
  (progn (add-hook 'h 'a) (add-hook 'h 'b t) (add-hook 'h 'c 10) (add-hook 'h 'd -5) (add-hook 'h 'e) (add-hook 'h 'a) (remove-hook 'h 'c)
         (symbol-value 'h)) (d e a b))
(defvar tests-hook (list #'stringp #'numberp))
(defvar lone-hook #'list)
(test "running hooks"
  (list (run-hooks 'void-hook) (run-hook-with-args-until-success 'tests-hook 1) (run-hook-with-args-until-failure 'tests-hook "a")
        (run-hook-with-args-until-success 'lone-hook 1 2) (run-hook-with-args 'lone-hook 1)) (nil t nil (1 2) nil))
(defvar-local sample-local 1 "A variable.")
(test "a buffer-local declaration defines its variable"
  (list sample-local (symbol-value (make-variable-buffer-local 'sample-void))) (1 nil))
(test "custom-set-variables uses the setter"
  (progn (defcustom doubled 1 "Doc." :type 'integer :set
      (lambda (name value) (set-default name (* 2 value)))) (custom-set-variables '(doubled (+ 1 2))) doubled)
  6)
