;;; CLtL2's environment functions, and macroexpand-all.

(defmacro ask (function name &environment environment)
  `',(multiple-value-list (funcall function name environment)))
(defvar *special*)

(test "a lexical variable" (let ((x 1)) (declare (fixnum x)) x (ask situ:variable-information x)) (:lexical t ((type . fixnum))))
(test "other variables"
      (symbol-macrolet ((s 1))
        (list (ask situ:variable-information s) (ask situ:variable-information *special*)
              (ask situ:variable-information pi) (ask situ:variable-information unknown)))
      ((:symbol-macro t nil) (:special nil nil) (:constant nil nil) (nil nil nil)))
(test "functions"
      (flet ((f ()))
        (declare (inline f) (ftype function f))
        (list (ask situ:function-information f) (ask situ:function-information if) (ask situ:function-information when)))
      ((:function t ((inline . inline) (ftype . function))) (:special-form nil nil) (:macro nil nil)))
(test "optimize" (locally (declare (optimize (speed 3))) (assoc 'speed (first (ask situ:declaration-information optimize)))) (speed 3))

(situ:define-declaration colour (specifier environment)
  (declare (ignore environment))
  (values :variable (list (list (third specifier) 'colour (second specifier)))))
(situ:define-declaration mood (specifier environment)
  (declare (ignore environment))
  (values :declare specifier))
(test "a defined declaration lasts until the variable is shadowed"
      (let ((x 1))
        (declare (colour red x) (mood calm))
        (list x (third (ask situ:variable-information x)) (let ((x 2)) x (third (ask situ:variable-information x)))
              (ask situ:declaration-information mood)))
      (1 ((colour . red)) nil ((calm))))

(test "augment-environment, parse-macro and enclose"
      (let* ((expander (situ:enclose (situ:parse-macro 'twice '(x) '((list 'list x x)))))
             (environment (situ:augment-environment nil :macro `((twice ,expander)) :symbol-macro '((s 1))
                                                        :variable '(v) :function '(ask) :declare '((special v)))))
        (list (situ:macroexpand-all '(ask (twice s)) environment) (situ:variable-information 'v environment)))
      ((ask (list 1 1)) :special))

(defmacro one () 1)
(define-symbol-macro two 2)
(test "data are left alone" (situ:macroexpand-all '(block two (the two (list '(one) (one) two)))) (block two (the two (list '(one) 1 2))))
(test "variables shadow symbol macros"
      (situ:macroexpand-all '(list (let ((two two) (b two)) two) (let* ((two two) (b two)) two)))
      (list (let ((two 2) (b 2)) two) (let* ((two 2) (b two)) two)))
(test "parameters do, from left to right"
      (situ:macroexpand-all '(lambda (&optional (a two) &key ((:k two) two) (b two)) "Text." two))
      #'(lambda (&optional (a 2) &key ((:k two) 2) (b two)) "Text." two))
(test "functions shadow macros"
      (situ:macroexpand-all '(list (flet ((one () (one))) (one)) (labels ((one () (one))) (one))))
      (list (flet ((one () 1)) (one)) (labels ((one () (one))) (one))))
(test "local macros" (situ:macroexpand-all '(macrolet ((one () 'two)) (one))) (macrolet ((one () 'two)) 2))
(test "a statement does not become a tag" (situ:macroexpand-all '(tagbody two (one) (go two))) (tagbody two (progn 1) (go two)))
(test "setq of a symbol macro" (third (situ:macroexpand-all '(symbol-macrolet ((a b)) (setq a (one))))) (setq b 1))
