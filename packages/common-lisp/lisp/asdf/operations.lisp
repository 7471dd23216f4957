;;;; Operations, and the generic functions that describe an action: one operation on one component.
(in-package :asdf)

(defclass operation () ())
(defclass non-propagating-operation (operation) ())

;;; Each of these makes an action depend on an operation on related components. NIL means the same operation.
(defclass downward-operation (operation) ((downward-operation :initform nil :reader downward-operation)))
(defclass upward-operation (operation) ((upward-operation :initform nil :reader upward-operation)))
(defclass sideway-operation (operation) ((sideway-operation :initform nil :reader sideway-operation)))
(defclass selfward-operation (operation) ((selfward-operation :initform '() :reader selfward-operation)))

(defclass prepare-op (upward-operation sideway-operation) ((sideway-operation :initform 'load-op)))
(defclass compile-op (downward-operation selfward-operation) ((selfward-operation :initform 'prepare-op)))
(defclass load-op (downward-operation selfward-operation) ((selfward-operation :initform '(prepare-op compile-op))))
(defclass prepare-source-op (upward-operation sideway-operation) ((sideway-operation :initform 'load-source-op)))
(defclass load-source-op (downward-operation selfward-operation) ((selfward-operation :initform 'prepare-source-op)))
(defclass test-op (selfward-operation) ((selfward-operation :initform 'load-op)))
(defclass build-op (non-propagating-operation) ())

(defclass image-op (selfward-operation) ((selfward-operation :initform 'load-op))
  (:documentation "It cannot be performed, but definitions that specialize methods on it can still be loaded."))
(defclass program-op (image-op) ())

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

(defun make-operation (designator)
  "The one instance of an operation's class."
  (if (typep designator 'operation)
      designator
      (let ((class (or (class-named designator 'operation) (definition-error "Situ has no operation ~S." designator))))
        (values (ensure-gethash class *operations* (list #'make-instance class))))))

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
     (and (not (typep operation '(or upward-operation sideway-operation downward-operation selfward-operation
                                  non-propagating-operation)))
          `((,operation ,@siblings ,@children))))))

(defmethod component-depends-on ((operation build-op) (system system))
  `((,(or (system-build-operation system) 'load-op) ,system) ,@(call-next-method)))

(defgeneric perform (operation component)
  (:method ((operation operation) (component component)) nil)
  (:method ((operation image-op) (component component))
    (definition-error "Situ cannot save an image, so it cannot perform ~A on ~A. Use `situ run --system ~:*~A`."
                      (type-of operation) (component-label component))))

(defgeneric explain (operation component)
  (:method ((operation operation) (component component)) nil))

(defgeneric operation-done-p (operation component)
  (:documentation "NIL has the action performed even though nothing that it depends on has changed.")
  (:method ((operation operation) (component component)) t)
  (:method ((operation test-op) (component component)) nil))

(defvar *user-cache* (xdg-cache-home "situ/"))

(defvar *translating-outputs* t)

(defun disable-output-translations ()
  "Has compiled files written beside their sources."
  (setf *translating-outputs* nil))

(defun clear-output-translations ()
  (setf *translating-outputs* t)
  (values))

(defun initialize-output-translations (&optional configuration)
  (when configuration
    (style-warn "Situ ignores the configuration of output translations. Set ASDF:*USER-CACHE* to move the cache."))
  (clear-output-translations))

(defun apply-output-translations (pathname)
  "The place in the cache for an output that would otherwise be written to PATHNAME."
  (let ((pathname (merge-pathnames* (translate-logical-pathname pathname) (get-pathname-defaults))))
    (if (or (not *translating-outputs*) (subpathp pathname *user-cache*))
        pathname
        (make-pathname :directory (append (pathname-directory *user-cache*)
                                          (substitute "_up_" :up (rest (pathname-directory pathname))))
                       :defaults pathname))))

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

(defgeneric input-files (operation component)
  (:documentation "The files that the action reads.")
  (:method ((operation operation) (component component)) '())
  (:method ((operation selfward-operation) (file file-component))
    (or (loop for other in (ensure-list (selfward-operation operation)) append (output-files other file))
        (list (component-pathname file))))
  (:method ((operation prepare-op) (system system))
    (and (definition-file system) (list (definition-file system)))))
