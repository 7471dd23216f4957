;;;; Reading and checking a configuration: a list that starts with a tag and goes on with directives.
(in-package :uiop)

(always-loaded
  (defvar *ignored-configuration-form* nil))

(define-condition invalid-configuration (condition)
  ((form :initarg :form :initform nil)
   (location :initarg :location :initform nil)
   (format :initarg :format :initform "~S~@[, in ~A,~] is not a valid part of a configuration.~@{ ~@?~}")
   (arguments :initarg :arguments :initform '()))
  (:report (lambda (condition stream)
             (with-slots (form location format arguments) condition
               (apply #'format stream format form location arguments)))))

(defun configuration-inheritance-directive-p (directive)
  (let ((kind (if (length=n-p directive 1) (first directive) directive)))
    (and (member kind '(:inherit-configuration :ignore-inherited-configuration)) t)))

(defun location-designator-p (location)
  (labels ((relative-p (part)
             (or (typep part '(or string pathname))
                 (member part '(:*/ :**/ :*.*.* :implementation :implementation-type :hostname :default-directory))
                 (and (listp part) (every #'relative-p part)))))
    (or (typep location '(or boolean string pathname (member :root :home :here :user-cache)))
        (and (consp location) (location-designator-p (first location)) (every #'relative-p (rest location))))))

(defun location-function-p (location)
  (typep location '(cons (eql :function) (cons (or symbol function (cons (eql lambda))) null))))

(defun report-invalid-form (reporter &rest arguments)
  "REPORTER is the type of a warning, a function, a list that starts with one, or NIL for an error."
  (etypecase reporter
    (null (apply #'error 'invalid-configuration arguments))
    ((or symbol string) (apply #'warn reporter arguments))
    (function (apply reporter arguments))
    (cons (apply #'apply (append reporter (list arguments))))))

(defun valid-directives (directives validator location reporter)
  (loop with quiet = nil
        for directive in directives
        if (eq directive :ignore-invalid-entries)
          do (setf quiet t)
        else if (or (configuration-inheritance-directive-p directive) (funcall validator directive))
               collect directive
        else do (setf *ignored-configuration-form* t)
                (unless quiet (report-invalid-form reporter :form directive :location location))))

(defun validate-configuration-form (form tag validator &key location invalid-form-reporter)
  "FORM without the directives that VALIDATOR refuses, each of which is reported."
  (cond ((and (consp form) (eq (first form) tag) (null (cdr (last form))))
         (let ((directives (valid-directives (rest form) validator location invalid-form-reporter)))
           (when (> (count-if #'configuration-inheritance-directive-p directives) 1)
             (report-invalid-form invalid-form-reporter
                                  :form form :location location
                                  :arguments '("It says more than once whether to inherit.")))
           (cons tag directives)))
        (t (setf *ignored-configuration-form* t)
           (report-invalid-form invalid-form-reporter :form form :location location)
           (list tag :inherit-configuration))))

(defun read-configuration (source)
  "The forms in a string or a file. They may use #., as the manual's examples do."
  (handler-case (with-safe-io-syntax (:package :common-lisp-user)
                  (let ((*read-eval* t)) (with-input (source) (slurp-stream-forms source))))
    (error (condition) (error "The configuration ~S cannot be read: ~A" source condition))))

(defun validate-configuration-file (file validator &key description)
  (let ((forms (read-configuration (pathname file))))
    (unless (length=n-p forms 1)
      (error "~A must hold one form~@[, for ~A~], but holds ~D." (native-namestring file) description (length forms)))
    (funcall validator (first forms) :location file)))

(defun validate-configuration-directory (directory tag validator &key invalid-form-reporter)
  `(,tag ,@(loop for file in (sort (directory-files directory "*.conf") #'string< :key #'namestring)
                 unless (hidden-pathname-p file)
                   append (valid-directives (read-configuration file) validator file invalid-form-reporter))
         :inherit-configuration))

(defun upgrade-configuration ()
  (when (shiftf *ignored-configuration-form* nil) (clear-configuration)))

(defun filter-pathname-set (designators)
  (remove-duplicates (remove-if-not #'absolute-pathname-p (mapcar #'parse-unix-namestring designators))
                     :test #'equal :from-end t))

(defun user-configuration-directories () (xdg-config-pathnames "common-lisp/"))
(defun system-configuration-directories () (system-config-pathnames "common-lisp/"))

(defun in-first-directory (directories name &key (direction :input))
  (find-preferred-file (mapcar (lambda (directory) (subpathname* directory name)) (remove nil directories))
                       :direction direction))

(defun in-user-configuration-directory (name &key (direction :input))
  (in-first-directory (user-configuration-directories) name :direction direction))

(defun in-system-configuration-directory (name &key (direction :input))
  (in-first-directory (system-configuration-directories) name :direction direction))

(defun uiop-directory ()
  "Situ's UIOP has no source files on the user's machine."
  nil)
