;;;; Telling the callers of a function that it is on its way out.
(in-package :uiop)

(define-condition deprecated-function-condition (condition)
  ((name :initarg :name :reader deprecated-function-name))
  (:report (lambda (condition stream)
             (format stream "The function ~S is deprecated~:[~;, and should have been removed~]."
                     (deprecated-function-name condition)
                     (typep condition 'deprecated-function-should-be-deleted)))))
(define-condition deprecated-function-style-warning (deprecated-function-condition style-warning) ())
(define-condition deprecated-function-warning (deprecated-function-condition warning) ())
(define-condition deprecated-function-error (deprecated-function-condition error) ())
(define-condition deprecated-function-should-be-deleted (deprecated-function-condition error) ())

(defmacro with-deprecation ((level) &body definitions)
  "LEVEL is evaluated now. Each DEFUN and DEFMETHOD tells of it when a call is compiled, and at its first call."
  (let ((level (eval level)))
    `(progn ,@(mapcar (lambda (definition) (deprecated-definition definition level)) definitions))))

(defun notify-deprecation (level name)
  (ecase level
    (:style-warning (warn 'deprecated-function-style-warning :name name))
    (:warning (warn 'deprecated-function-warning :name name))
    (:error (cerror "Use the function all the same." 'deprecated-function-error :name name))
    (:delete (error 'deprecated-function-should-be-deleted :name name))))

(defun deprecated-definition (definition level)
  (if (and level (typep definition '(cons (member defun defmethod))))
      (let ((name (second definition))
            (body (rest (member-if #'listp (cddr definition)))))
        (when (eq level :delete) (notify-deprecation level name))
        (multiple-value-bind (forms declarations documentation) (parse-body body :documentation t)
          `(progn (,@(ldiff definition body) ,@(ensure-list documentation) ,@declarations
                   (unless (shiftf (first (load-time-value (list nil))) t) (notify-deprecation ,level ',name))
                   ,@forms)
                  (define-compiler-macro ,name (&whole call &rest arguments)
                    (declare (ignore arguments))
                    (notify-deprecation ,level ',name)
                    call))))
      definition))

(defun version-deprecation (version &key style-warning (warning (next-version style-warning))
                                      (error (next-version warning)) (delete (next-version error)))
  "The highest level whose first version VERSION has reached."
  (loop for level in '(:delete :error :warning :style-warning)
        for start in (list delete error warning style-warning)
        when (and start (version<= start version)) return level))

(defun version-compatible-p (provided required)
  (and (parse-version provided) (eql (first (parse-version provided)) (first (parse-version required)))
       (version<= required provided)))
