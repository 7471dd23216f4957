;;;; What programs tell SBCL's compiler. Its advice and its settings are accepted, and change nothing here.
(in-package :sb-ext)

(declaim (declaration always-bound deprecated end-block freeze-type global maybe-inline muffle-conditions start-block
                      unmuffle-conditions))

(defvar *block-compile-default* :specified)
(defvar *compile-progress* nil)
(defvar *compiler-print-variable-alist* '())
(defvar *debug-print-variable-alist* '())
(defvar *derive-function-types* nil)
(defvar *efficiency-note-cost-threshold* 5)
(defvar *efficiency-note-limit* 2)
(defvar *evaluator-mode* :compile)
(defvar *inline-expansion-limit* 50)
(defvar *muffled-warnings* nil)
(defvar *on-package-variance* '(:warn t))
(defvar *print-vector-length* nil)
(defvar *stack-allocate-dynamic-extent* t)
(defvar *suppress-print-errors* nil)
(defvar *undefined-warning-limit* 3)

(defun restrict-compiler-policy (&optional quality (minimum 0) (maximum 3))
  (declare (ignore quality minimum maximum))
  '())

(defun assert-version->= (&rest subversions)
  "Situ stands in for SBCL 2.2.9."
  (let ((difference (mismatch subversions '(2 2 9))))
    (when (and difference (< difference (length subversions))
               (> (nth difference subversions) (or (nth difference '(2 2 9)) 0)))
      (error "This program needs SBCL ~{~D~^.~}, and Situ has the extensions of 2.2.9." subversions))))

;;; Programs handle or muffle these. Situ signals none of them.
(define-condition compiler-note (condition) ())
(define-condition code-deletion-note (compiler-note) ())
(define-condition implicit-generic-function-warning (style-warning) ())
(define-condition deprecation-condition (condition) ())
(define-condition early-deprecation-warning (style-warning deprecation-condition) ())
(define-condition late-deprecation-warning (warning deprecation-condition) ())
(define-condition final-deprecation-warning (warning deprecation-condition) ())
(define-condition defconstant-uneql (error) ())
(define-condition name-conflict (package-error) ())
(define-condition package-does-not-exist (package-error) ())
(define-condition reader-package-does-not-exist (package-does-not-exist reader-error) ())

;;; A global variable is a special one that the program does not bind.
(defmacro defglobal (name value &optional (documentation nil documented))
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (defvar ,name ,value ,@(and documented (list documentation)))))

(defmacro define-load-time-global (name value &optional (documentation nil documented))
  `(defvar ,name ,value ,@(and documented (list documentation))))

(defun symbol-global-value (symbol)
  "The value of the innermost binding, if there is one: the global value is then out of reach."
  (symbol-value symbol))

(defun (setf symbol-global-value) (value symbol)
  (set symbol value))

(defmacro truly-the (type form)
  `(the ,type ,form))

(defmacro with-current-source-form ((&rest forms) &body body)
  `(progn ,@forms nil ,@body))

(defun print-symbol-with-prefix (stream symbol &optional colon at)
  (declare (ignore colon at))
  (let ((*package* (find-package :keyword)))
    (write symbol :stream stream :escape t)))

;;; Types are defined only globally, so these have no use for an environment.

(defun standard-expansion (name &optional (size '*) &rest others)
  "For the standard's types that SBCL defines by DEFTYPE."
  (and (null others)
       (typep size (if (eq name 'eql) t '(or (eql *) (integer 1))))
       (case name
         (boolean '(member t nil))
         (eql `(member ,size))
         (mod (and (integerp size) `(integer 0 ,(1- size))))
         (unsigned-byte (if (eq size '*) '(integer 0) `(integer 0 ,(1- (ash 1 size)))))
         (signed-byte (if (eq size '*) 'integer `(integer ,(- (ash 1 (1- size))) ,(1- (ash 1 (1- size)))))))))

(defun typexpand-1 (type &optional environment)
  (declare (ignore environment))
  (let ((standard (and (not (eq type 'eql)) (apply #'standard-expansion (if (consp type) type (list type))))))
    (if standard (values standard t) (situ-system::%expand-type-1 type))))

(defun typexpand (type &optional environment)
  (multiple-value-bind (expansion expanded) (typexpand-1 type environment)
    (values (if expanded (typexpand expansion environment) type) expanded)))

(defun typexpand-all (type &optional environment)
  (let ((type (typexpand type environment)))
    (labels ((expand (part) (typexpand-all part environment))
             (expand-parameter (part)
               (cond ((member part lambda-list-keywords) part)
                     ((and (consp part) (keywordp (first part))) (list (first part) (expand (second part))))
                     (t (expand part)))))
      (if (and (consp type) (rest type))
          (destructuring-bind (head first &rest others) type
            (case head
              ((and or not cons values) (cons head (mapcar #'expand-parameter (rest type))))
              ((array simple-array vector complex) (list* head (expand first) others))
              (function (list* head (if (listp first) (mapcar #'expand-parameter first) first) (mapcar #'expand others)))
              (t type)))
          type))))

(defun defined-type-name-p (name &optional environment)
  (declare (ignore environment))
  (and (symbolp name) (situ-system::%type-name-p name)))

(defun valid-type-specifier-p (type &optional environment)
  (labels ((known-p (type)
             (cond ((symbolp type) (or (eq type '*) (member type lambda-list-keywords) (defined-type-name-p type)))
                   ((atom type) t)
                   ((member (first type) '(and or not cons values)) (every #'known-p (rest type)))
                   ((member (first type) '(array simple-array vector complex)) (known-p (second type)))
                   (t (or (member (first type) '(eql member mod satisfies)) (known-p (first type)))))))
    (and (ignore-errors
          (let ((expansion (typexpand-all type environment)))
            (unless (and (consp expansion) (eq (first expansion) 'values)) (subtypep expansion nil))
            (known-p expansion)))
         t)))
