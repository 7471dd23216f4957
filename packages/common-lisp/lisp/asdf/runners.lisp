;;;; The verdict of tests that use no framework that Situ knows.
;;;;
;;;; ASDF ignores what PERFORM returns, and so NIL alone says nothing: it is the value of a failed (RUN-TESTS), but also
;;;; of a successful (UNLESS (RUN-TESTS) (ERROR ...)). So the methods for TEST-OP are looked at as they are defined.
;;;; Where one ends by calling a function of the program's own, that is its runner. A runner that is called for its
;;;; effect, and could never return true, gives no verdict.
(in-package :asdf)

(defun judge-runner (runner function)
  "FUNCTION does the running. RUNNER is the function that it ends by calling, or NIL if that is not known."
  (let* ((before *verdicts*)
         (values (multiple-value-list (funcall function))))
    ;; An object of a class is a report, which is there however the tests went.
    (when (and values (eq *verdicts* before) (not (typep (first values) '(or standard-object structure-object)))
               (not (and runner (situ-system::%procedure-p runner))))
      (note-verdict nil (verdict t (first values))))
    (values-list values)))

(defun call-runner (designator &rest arguments)
  (judge-runner designator (lambda () (apply designator arguments))))

(defun evaluate-runner (form)
  (let ((name (and (typep form '(cons symbol)) (first form))))
    (judge-runner (and (fboundp name) (not (macro-function name)) (not (special-operator-p name)) name)
                  (lambda () (eval form)))))

(defun note-runner-in-form (form)
  (if (typep form '(cons symbol list))
      (destructuring-bind (operator &rest arguments) form
        (case operator
          (funcall `(call-runner ,@arguments))
          (apply `(apply 'call-runner ,@arguments))
          (eval `(evaluate-runner ,@arguments))
          (symbol-call `(call-runner (find-symbol* ,(second arguments) ,(first arguments)) ,@(cddr arguments)))
          ((progn let let* flet labels locally and handler-bind with-standard-io-syntax with-open-file
                  with-current-directory)
           (note-runner-in-last form))
          (t (if (or (macro-function operator)
                     (member (symbol-package operator) (mapcar #'find-package '(:common-lisp :uiop :asdf))))
                 form
                 `(call-runner #',operator ,@arguments)))))
      form))

(defun note-runner-in-last (form)
  (if (rest form) `(,@(butlast form) ,(note-runner-in-form (first (last form)))) form))

(defun note-runner-in-method (form)
  "FORM defines a method of PERFORM. It is changed only if that is for TEST-OP."
  (let ((parameters (find-if #'consp (cddr form))))
    (if (and (typep parameters '(cons (cons t (cons (eql test-op))) cons)) (not (eq parameters (first (last form)))))
        (note-runner-in-last form)
        form)))
