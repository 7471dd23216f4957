;;;; Operations, and the generic functions that describe an action: one operation on one component.
(in-package :asdf)

(defclass operation () ())
(defclass non-propagating-operation (operation) ())

;;; Each of these makes an action depend on an operation on related components. NIL means the same operation.
(defclass downward-operation (operation) ((downward-operation :initform nil :reader downward-operation)))
(defclass upward-operation (operation) ((upward-operation :initform nil :reader upward-operation)))
(defclass sideway-operation (operation) ((sideway-operation :initform nil :reader sideway-operation)))
(defclass selfward-operation (operation) ((selfward-operation :initform '() :reader selfward-operation)))

(defclass basic-compile-op (operation) ())
(defclass basic-load-op (operation) ())

(defclass prepare-op (upward-operation sideway-operation) ((sideway-operation :initform 'load-op)))
(defclass compile-op (basic-compile-op downward-operation selfward-operation)
  ((selfward-operation :initform 'prepare-op)))
(defclass load-op (basic-load-op downward-operation selfward-operation)
  ((selfward-operation :initform '(prepare-op compile-op))))
(defclass prepare-source-op (upward-operation sideway-operation) ((sideway-operation :initform 'load-source-op)))
(defclass load-source-op (basic-load-op downward-operation selfward-operation)
  ((selfward-operation :initform 'prepare-source-op)))
(defclass test-op (selfward-operation) ((selfward-operation :initform 'load-op)))
(defclass build-op (non-propagating-operation) ())
(defclass define-op (non-propagating-operation) ())

(defvar *operations* (make-hash-table))

(defun class-named (designator superclass)
  "The subclass of SUPERCLASS that a class, a symbol or a string stands for. ASDF's own need no package prefix."
  (flet ((candidate (name)
           (let ((class (and name (find-class* name nil))))
             (and class (subtypep class superclass) class))))
    (typecase designator
      (string (candidate (safe-read-from-string designator :package :asdf)))
      (symbol (or (candidate designator)
                  (candidate (find-symbol (symbol-name designator)))
                  (candidate (find-symbol (symbol-name designator) :asdf))))
      (class (candidate designator)))))

(defun propagates-p (operation)
  (typep operation '(or upward-operation sideway-operation downward-operation selfward-operation)))

(defun new-operation (class)
  (let* ((operation (make-instance class))
         (stays (typep operation 'non-propagating-operation)))
    (cond ((and stays (propagates-p operation))
           (refuse-definition 'operation-definition-error "~S is a NON-PROPAGATING-OPERATION, but propagates."
                              (class-name class)))
          ((not (or stays (propagates-p operation)))
           (mention 'operation-definition-warning "~S does not say how it propagates." (class-name class))))
    operation))

(defun make-operation (designator)
  "The one instance of an operation's class."
  (cond ((typep designator 'operation) designator)
        ((and (symbolp designator) (gethash (find-class designator nil) *operations*)))
        (t (let ((class (or (class-named designator 'operation)
                            (definition-error "Situ has no operation ~S." designator))))
             (values (ensure-gethash class *operations* (list #'new-operation class)))))))

(defmethod print-object ((operation operation) stream)
  (print-unreadable-object (operation stream :type t)))

(defgeneric component-depends-on (operation component)
  (:documentation "The actions that must come first, as lists of an operation and the components to perform it on."))

(defmethod component-depends-on ((operation operation) (component component))
  (let ((parent (component-parent component))
        (children (and (typep component 'parent-component) (component-children component)))
        (siblings (component-sideway-dependencies component)))
    (append
     (and parent (typep operation 'upward-operation) `((,(or (upward-operation operation) operation) ,parent)))
     (and (typep operation 'sideway-operation) `((,(or (sideway-operation operation) operation) ,@siblings)))
     (loop for (name . requirements) in (component-in-order-to component)
           for class = (class-named name 'operation)
           when (and class (typep operation class)) append requirements)
     ;; The children come before the parent's own compilation, so that each file is loaded as soon as it is compiled.
     (and (typep operation 'downward-operation) `((,(or (downward-operation operation) operation) ,@children)))
     (and (typep operation 'selfward-operation)
          (loop for other in (ensure-list (selfward-operation operation)) collect (list other component)))
     ;; An operation that says nothing goes sideways and downwards, as all did before ASDF 3.
     (and (not (or (propagates-p operation) (typep operation 'non-propagating-operation)))
          `((,operation ,@siblings ,@children))))))

(defmethod component-depends-on ((operation build-op) (component component))
  `((,(or (component-build-operation component) 'load-op) ,component) ,@(call-next-method)))

(defgeneric perform (operation component)
  (:method ((operation operation) (component component)) nil))

(defgeneric perform-with-restarts (operation component)
  (:method (operation component) (perform operation component))
  (:method :around (operation component)
    (loop (restart-case (return (call-next-method))
            (retry ()
              :report (lambda (stream) (format stream "Try ~A again." (action-description operation component))))
            (accept ()
              :report (lambda (stream)
                        (format stream "Go on as if ~A had worked." (action-description operation component)))
              (return))))))

(defgeneric action-description (operation component)
  (:method (operation component)
    (format nil "~(~A~) on ~A" (type-of operation) (component-label component))))

(defvar *verbose-out* nil)

(defun asdf-message (control &rest arguments)
  (when *verbose-out* (apply #'format *verbose-out* control arguments)))

(defgeneric explain (operation component)
  (:method ((operation operation) (component component))
    (asdf-message "~&; ~A~%" (action-description operation component))))

(defgeneric operation-done-p (operation component)
  (:documentation "NIL has the action performed even though nothing that it depends on has changed.")
  (:method ((operation operation) (component component)) t)
  (:method ((operation test-op) (component component)) nil))

(defgeneric output-files (operation component)
  (:documentation "The files that the action writes. They are moved to the cache, unless the second value is true.")
  (:method ((operation operation) (component component)) '())
  (:method :around ((operation operation) (component component))
    (multiple-value-bind (files final) (call-next-method)
      (values (loop with directory = (pathname-directory-pathname (component-pathname component))
                    for file in files
                    for pathname = (merge-pathnames* file directory)
                    collect (if final pathname (apply-output-translations pathname)))
              t))))

(defun output-file (operation component)
  (first (output-files operation component)))

(defgeneric additional-input-files (operation component)
  (:documentation "Inputs that a method of INPUT-FILES need not know of.")
  (:method (operation (component component))
    (rest (assoc operation (slot-value component 'additional-input-files)))))

(defgeneric input-files (operation component)
  (:documentation "The files that the action reads.")
  (:method ((operation operation) (component component)) (additional-input-files operation component))
  (:method ((operation selfward-operation) (file file-component))
    (append (or (loop for other in (ensure-list (selfward-operation operation)) append (output-files other file))
                (list (component-pathname file)))
            (call-next-method)))
  (:method ((operation prepare-op) (system system))
    (append (ensure-list (definition-file system)) (call-next-method))))
