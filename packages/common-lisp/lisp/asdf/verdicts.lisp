;;;; Whether the tests passed. ASDF ignores what PERFORM returns, and so NIL alone says nothing: it is the value of a
;;;; failed (RUN-TESTS), but also of a successful (UNLESS (RUN-TESTS) (ERROR ...)). So the methods for TEST-OP are looked
;;;; at as they are defined. One that ends by calling the test runner has its value noted, even if it is an :AFTER method.
(in-package :asdf)

(defvar *failed-systems* '()
  "The systems whose test runner has returned NIL.")

(defun note-verdict (component &rest values)
  (when (and values (null (first values))) (pushnew component *failed-systems*))
  (values-list values))

(defun runner-call-p (form)
  "Whether the value of FORM is that of a function of the program's own."
  (and (consp form)
       (symbolp (first form))
       (case (first form)
         ((funcall apply eval) t)
         ((progn let let* flet labels locally and handler-bind with-standard-io-syntax with-open-file
                 with-current-directory)
          (runner-call-p (first (last form))))
         (symbol-call t)
         (t (not (or (macro-function (first form))
                     (member (symbol-package (first form)) (mapcar #'find-package '(:common-lisp :uiop)))))))))

(defun with-verdict-noted (form)
  "FORM, which is changed only if it defines a method of PERFORM for TEST-OP that ends by calling a test runner."
  (let ((parameters (and (typep form '(cons (eql defmethod) (cons (eql perform)))) (find-if #'consp (cddr form)))))
    (if (and (typep parameters '(cons (cons t (cons (eql test-op))) cons))
             (not (eq parameters (first (last form))))
             (runner-call-p (first (last form))))
        `(,@(butlast form) (multiple-value-call 'note-verdict ,(first (ensure-list (second parameters))) ,@(last form)))
        form)))

(defun verdict-hook (file)
  "A value for *MACROEXPAND-HOOK* while the definitions in FILE are loaded."
  (let ((outer *macroexpand-hook*))
    (lambda (expander form environment)
      (funcall outer expander
               (if (and (equal *load-truename* file) (null *compile-file-truename*)) (with-verdict-noted form) form)
               environment))))
