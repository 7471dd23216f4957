;;;; SBCL's contributed module that tells of definitions.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :sb-int))

(defpackage :sb-introspect
  (:use :common-lisp)
  (:export #:function-lambda-list #:function-arglist #:function-type #:valid-function-name-p #:who-specializes-directly
           #:definition-source #:definition-source-pathname #:definition-source-form-path #:definition-source-form-number
           #:definition-source-character-offset #:definition-source-file-write-date #:definition-source-plist
           #:find-definition-source #:find-definition-sources-by-name))

(in-package :sb-introspect)

(defun valid-function-name-p (name)
  (sb-int:legal-fun-name-p name))

(defun read-lambda-list (text name)
  "A lambda list is kept as text. Its symbols are taken to be of the package of NAME, unless that is one of Situ's."
  (let* ((symbol (if (consp name) (second name) name))
         (home (and (symbolp symbol) (symbol-package symbol))))
    (with-standard-io-syntax
      (let ((*package* (if (and home (member (find-package :cl) (package-use-list home))) home *package*))
            (*read-eval* nil))
        (ignore-errors (read-from-string (format nil "(~A)" text)))))))

(defun function-lambda-list (function)
  "That of a function has no default forms. The second value is true if the lambda list is unknown."
  (flet ((answer (text name) (if text (values (read-lambda-list text name) nil) (values nil t))))
    (cond ((and (symbolp function) (or (macro-function function) (special-operator-p function)))
           (answer (situ-system::%macro-lambda-list function) function))
          ((not (functionp function)) (function-lambda-list (fdefinition function)))
          ((typep function 'generic-function) (values (situ:generic-function-lambda-list function) nil))
          (t (multiple-value-bind (name text) (situ-system::%function-description function)
               (if (typep name '(cons (eql macro-function)))
                   (function-lambda-list (second name))
                   (answer text name)))))))

(defun function-arglist (function)
  (values (function-lambda-list function)))

(defun function-type (function)
  (let ((name (if (functionp function) (situ-system::%function-description function) function))
        (section nil))
    (or (and name (valid-function-name-p name) (cdr (assoc 'ftype (nth-value 2 (situ:function-information name)))))
        `(function ,(loop for item in (function-lambda-list function)
                          collect (cond ((member item lambda-list-keywords) (setf section item))
                                        ((and (eq section '&key) (symbolp item)) `(,(intern (string item) :keyword) t))
                                        (t t)))
                   *))))

;;; A source is found for each definition that exists, but says nothing of where that is.
(defstruct (definition-source (:copier nil) (:predicate nil))
  pathname form-path form-number character-offset file-write-date plist)

(defun find-definition-source (object)
  (declare (ignore object))
  (make-definition-source))

(defun find-definition-sources-by-name (name type)
  (let* ((symbol (and (symbolp name) name))
         (function (and (valid-function-name-p name) (fboundp name) (not (macro-function symbol)) (fdefinition name)))
         (generic (and (typep function 'generic-function) function)))
    (flet ((class-of-kind (kind) (let ((class (find-class symbol nil))) (and class (subtypep class kind) class))))
      (mapcar #'find-definition-source
              (if (eq type :method)
                  (and generic (situ:generic-function-methods generic))
                  (remove nil (list (case type
                                      (:function (and (not generic) function))
                                      (:generic-function generic)
                                      (:macro (macro-function symbol))
                                      (:compiler-macro (and (valid-function-name-p name) (compiler-macro-function name)))
                                      (:class (class-of-kind 'standard-object))
                                      (:structure (class-of-kind 'structure-object))
                                      (:condition (class-of-kind 'condition))
                                      (:type (nth-value 1 (ignore-errors (sb-ext:typexpand-1 symbol))))
                                      (:package (find-package symbol))
                                      (:variable (eq (situ:variable-information symbol) :special))
                                      ((:constant :symbol-macro) (eq (situ:variable-information symbol) type))))))))))

(defun who-specializes-directly (class)
  (loop for method in (situ:specializer-direct-methods (if (symbolp class) (find-class class) class))
        collect (cons `(method ,(situ:generic-function-name (situ:method-generic-function method)))
                      (find-definition-source method))))
