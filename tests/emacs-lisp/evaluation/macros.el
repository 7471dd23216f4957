;;; -*- lexical-binding: t -*-
(require 'cl-lib)
(defmacro inner (x) `(list ,x))
(defmacro outer (x) `(inner ,x))
(test "one step and all steps" (list (macroexpand-1 '(outer 1)) (macroexpand '(outer (outer 1)))) ((inner 1) (list (outer 1))))
(test "special forms stay" (macroexpand '(and (outer 1))) (and (outer 1)))
(test "an environment adds and hides macros"
      (list (macroexpand '(a) `((a . ,(lambda () 1)))) (macroexpand '(outer 1) '((inner))))
      (1 (inner 1)))
(test "macroexpand-all knows which parts are forms"
      (macroexpand-all '(let ((outer (outer 1))) '(outer 2) (cond ((outer 3) outer))
                          (condition-case outer (lambda (outer) (outer 4)) (outer (outer 5)))))
      (let ((outer (list 1))) '(outer 2) (cond ((list 3) outer))
        (condition-case outer #'(lambda (outer) (list 4)) (outer (list 5)))))
(test "macroexpand-all removes local macros" (macroexpand-all '(cl-macrolet ((m () 1)) (cl-symbol-macrolet ((s 2)) (+ (m) s)))) (+ 1 2))
(defmacro expanded (form) `',(macroexpand form macroexpand-all-environment))
(test "a macro sees the local macros around it" (cl-macrolet ((m () 1)) (expanded (m))) 1)
(test "a local macro takes its arguments apart" (cl-macrolet ((m ((a b) &key (c 3)) `(list ,a ,b ,c))) (m (1 2))) (1 2 3))
(test "a binding hides a symbol macro" (cl-symbol-macrolet ((s 1)) (list s (let ((s 2)) s))) (1 2))
