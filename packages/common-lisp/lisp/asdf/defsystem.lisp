;;;; From a DEFSYSTEM form to a tree of components.
(in-package :asdf)

(defparameter *inline-methods* '((:perform . perform) (:explain . explain) (:output-files . output-files)
                                 (:input-files . input-files) (:operation-done-p . operation-done-p)))

(defun check-options (name options)
  (unless (and (listp options) (null (cdr (last options))) (evenp (length options))
               (loop for key in options by #'cddr always (symbolp key)))
    (definition-error "The options of ~A must be keywords, each with a value: ~S" name options))
  (dolist (key '(:components :depends-on :defsystem-depends-on :weakly-depends-on :in-order-to))
    (unless (listp (getf options key))
      (definition-error "The ~S of ~A must be a list, not ~S." key name (getf options key)))))

(defgeneric class-for-type (parent type)
  (:method (parent type)
    (or (class-named (if (eq type :file)
                         (or (some #'module-default-component-class (lineage parent)) *default-component-class*)
                         type)
                     'component)
        (definition-error "~S, in ~A, is not a type of component." type (component-label parent)))))

(defun resolve-version (version directory)
  (typecase version
    ((cons (member :read-file-form :read-file-line))
     (destructuring-bind (kind path &key (at 0)) version
       (if (eq kind :read-file-form)
           (safe-read-file-form (subpathname directory path) :at at :package :asdf-user)
           (read-file-line (subpathname directory path) :at at))))
    (real (princ-to-string version))
    (t version)))

(defun define-inline-methods (component options)
  (loop for (key definition) on options by #'cddr
        for function = (cdr (assoc key *inline-methods*))
        when function
          do (let* ((tail (and (consp definition) (member-if #'listp (rest definition))))
                    (qualifiers (and tail (ldiff (rest definition) tail))))
               (unless (typep tail '(cons (cons symbol (cons symbol null))))
                 (definition-error "~S, in ~A, is not a method such as (test-op (o c) ...)."
                                   definition (component-label component)))
               (destructuring-bind ((operation-variable component-variable) &rest body) tail
                 (eval (with-runner-noted
                        `(defmethod ,function ,@qualifiers
                           ((,operation-variable ,(class-name (class-of (make-operation (first definition)))))
                            (,component-variable (eql ,component)))
                           ,@body)))))))

(defun serial-dependencies (earlier)
  "What a component of a :SERIAL module depends on. EARLIER starts with the nearest, which may turn out to be left out."
  (reverse (loop for sibling in earlier collect (component-name sibling) while (component-if-feature sibling))))

(defun add-children (parent forms serial directory)
  (let ((children '()))
    (dolist (form forms)
      (unless (typep form '(cons t (cons (or string symbol) list)))
        (definition-error "~S, in ~A, is not a component such as (:file \"name\")." form (component-label parent)))
      (destructuring-bind (type designator &rest options) form
        (let ((name (coerce-name designator)))
          (check-options name options)
          (when (find name children :key #'component-name :test #'string=)
            (refuse-definition 'duplicate-names "~A has two components named ~S." (component-label parent) name))
          (let ((child (make-component (class-for-type parent type) name (list* :parent parent options) directory)))
            (when (typep child 'system)
              (refuse-definition 'non-toplevel-system "The system ~A cannot be a component." (component-label child)))
            (when serial (appendf (component-sideway-dependencies child) (serial-dependencies children)))
            (push child children)))))
    (setf (component-children parent) (nreverse children))))

(defun make-component (class name options directory)
  (destructuring-bind (&key components serial depends-on version &allow-other-keys) options
    (let ((component (apply #'make-instance class
                            :name name
                            (append (and version (list :version (resolve-version version directory)))
                                    (remove-plist-keys (list* :components :serial :depends-on :class :do-first
                                                              (mapcar #'car *inline-methods*))
                                                       options)))))
      (setf (component-sideway-dependencies component) depends-on)
      (when (typep component 'parent-component) (add-children component components serial directory))
      (define-inline-methods component options)
      component)))

(defun inherit-description (system)
  "A secondary system has the author, the licence and so on of its primary one, unless it gives its own."
  (let ((primary (and (not (primary-system-p system)) (registered-system (primary-system-name system)))))
    (when primary
      (dolist (slot '(description long-description author maintainer licence homepage bug-tracker mailto long-name
                      source-control))
        (unless (slot-value system slot) (setf (slot-value system slot) (slot-value primary slot)))))))

(defun define-system (designator options)
  (let* ((name (coerce-name designator))
         (file *load-truename*)
         (directory (pathname-directory-pathname (or file (get-pathname-defaults)))))
    (check-options name options)
    (when (and file (equal (pathname-type file) "asd") (string/= (primary-system-name name) (pathname-name file)))
      (mention 'bad-system-name "The system ~S cannot be found by its name in ~A." name (native-namestring file)))
    (destructuring-bind (&key (class 'system) pathname defsystem-depends-on depends-on weakly-depends-on
                         &allow-other-keys)
        options
      (let ((stand-in (make-instance 'system :name name)))
        (dolist (dependency defsystem-depends-on)
          (let ((needed (resolve-dependency-spec stand-in dependency)))
            (when needed (operate 'load-op needed)))))
      (let ((system (make-component
                     (or (class-named class 'system)
                         (refuse-definition 'non-system-system "~S is not a class of systems." class))
                     name
                     (list* :source-file file
                            :pathname (subpathname directory (if (consp pathname) (eval pathname) pathname)
                                                   :type :directory)
                            options)
                     directory)))
        (setf (system-depends-on system) depends-on
              (component-sideway-dependencies system)
              (append defsystem-depends-on depends-on
                      (remove-if-not (lambda (weak) (find-system weak nil)) weakly-depends-on)))
        (inherit-description system)
        (or (sysdef-immutable-system-search name) (register-system system))))))

(defmacro defsystem (name &body options)
  `(define-system ',name ',options))
