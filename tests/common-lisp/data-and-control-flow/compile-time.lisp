;;; What this chapter's macros do while a file is compiled (CLHS 3.2.3.1).

(defvar *seen* '())

(defun compile-forms (&rest forms)
  (with-open-file (stream "forms.lisp" :direction :output :if-exists :supersede)
    (dolist (form forms) (print form stream)))
  (let ((*compile-verbose* nil)) (compile-file "forms.lisp")))

(test "no subform is at top level"
      (let ((probe '(eval-when (:compile-toplevel) (push :wrong *seen*))))
        (apply #'compile-forms
               (subst probe 'x '((and x) (or x) (cond (t x)) (when t x) (unless nil x) (case 1 (t x)) (prog1 x) (prog2 x 1)
                                 (handler-bind () x) (handler-case x) (restart-bind () x) (restart-case x) (ignore-errors x))))
        *seen*)
      nil)

(test "places are defined for the rest of the file, and conditions only named"
      (progn (compile-forms '(defsetf early set-early) '(define-modify-macro earlyf () 1+) '(define-condition late (error) ()))
             (list (first (nth-value 3 (get-setf-expansion '(early)))) (and (macro-function 'earlyf) t) (find-class 'late nil)))
      (set-early t nil))

(test "a function takes the place of an earlier macro in the rest of its file"
      (progn (defmacro rewritten () :macro)
             (load (compile-forms '(defun rewritten () :function) '(setq *seen* (rewritten))))
             *seen*)
      :function)
