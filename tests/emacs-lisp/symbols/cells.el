;;; -*- lexical-binding: t -*-
(defalias 'first-name 'second-name)
(defun second-name () 1)
(test "an alias follows a later definition" (list (first-name) (symbol-function 'first-name)) (1 second-name))
(defalias 'macro-alias 'later-macro)
(defmacro later-macro (x) `',x)
(test "an alias of a macro is a macro" (list (macro-alias a) (macrop 'macro-alias) (functionp 'macro-alias)) (a t nil))
(fset 'by-list '(lambda (x) (* 2 x)))
(test "a lambda list is a function" (list (by-list 2) (symbol-function 'by-list)) (4 (lambda (x) (* 2 x))))
(test "a closure list has bindings" (funcall '(closure ((y . 2) t) (x) (+ x y)) 1) 3)
(test "a macro's cell can be copied" (progn (fset 'my-when (symbol-function 'when)) (eval '(my-when t 1 2))) 2)
(test "fmakunbound" (progn (fmakunbound 'by-list) (fboundp 'by-list)) nil)
(test "kinds of operator" (list (special-form-p 'if) (macrop 'if) (macrop 'defun) (functionp 'require) (subrp (symbol-function 'car)))
      (t nil t t t))
(test "arities" (mapcar #'func-arity (list 'car 'list (lambda (a &optional b) (list a b)))) ((1 . 1) (0 . many) (1 . 2)))
(test-error "a circle of aliases" (progn (fset 'ping 'pong) (fset 'pong 'ping) (indirect-function 'ping)) cyclic-function-indirection)
(test "properties keep their order" (progn (put 'owner 'a 1) (put 'owner 'b 2) (put 'owner 'a 3) (symbol-plist 'owner)) (a 3 b 2))
(defun declared (x) "Text." (declare (indent 1) (pure t)) x)
(test "declare leaves properties" (list (get 'declared 'lisp-indent-function) (function-get 'declared 'pure)) (1 t))
(defvar base-variable 1)
(defvaralias 'alias-variable 'base-variable)
(test "a variable alias shares values and bindings"
      (list alias-variable (let ((alias-variable 2)) base-variable) (progn (setq alias-variable 3) base-variable))
      (1 2 3))
(test "uninterned symbols" (list (intern-soft (make-symbol "car")) (intern-soft "car") (intern-soft "never read or interned")) (nil car nil))
(test "equal looks inside vectors and records" (list (equal [1 ("a")] [1 ("a")]) (equal [a 1] #s(a 1)) (equal 0.0 -0.0)) (t nil nil))
(defun a-command () "Text." (interactive) 1)
(test "commands" (list (commandp 'a-command) (commandp 'declared) (a-command)) (t nil 1))
(test "an obarray keeps its own symbols"
  (let ((own (make-vector 7 0)) names) (intern "car" own)
    (mapatoms (lambda (name) (push (symbol-name name) names)) own)
    (list names (eq (intern "car" own) 'car) (intern-soft "cdr" own) (unintern "car" own) (intern-soft "car" own)))
  (("car") nil nil t nil))
(test "cl-gensym and cl-gentemp"
  (list (symbol-name (cl-gensym 7)) (intern-soft
      (cl-gensym)) (let ((name (cl-gentemp))) (eq name (intern-soft name))))
  ("G7" nil t))
(test "a variable's documentation"
  (progn (defvar documented 1 "Doc.") (documentation-property 'documented 'variable-documentation))
  "Doc.")

(test "zeros empty an obarray"
  (let ((table (obarray-make))) (intern "a" table) (list (and (intern-soft "a" table) t) (intern-soft "a" (fillarray table 0))))
  (t nil))
