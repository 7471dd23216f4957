;;;; What can go wrong with a definition or a build.
(in-package :asdf)

(define-condition system-definition-error (error) ())
(define-condition invalid-definition (system-definition-error simple-error) ())
(define-condition duplicate-names (invalid-definition) ())

(define-condition non-system-system (invalid-definition) ())
(define-condition non-toplevel-system (invalid-definition) ())
(define-condition package-inferred-system-missing-package-error (invalid-definition) ())
(define-condition operation-definition-error (simple-error) ())
(define-condition operation-definition-warning (simple-warning) ())
(define-condition bad-system-name (simple-warning) ())

(define-condition system-out-of-date (condition)
  ((name :initarg :name :reader error-name)))

(define-condition load-system-definition-error (system-definition-error)
  ((name :initarg :name :reader error-name)
   (pathname :initarg :pathname :reader error-pathname)
   (condition :initarg :condition :reader error-condition))
  (:report (lambda (condition stream) (princ (error-condition condition) stream))))

(defun refuse-definition (type control &rest arguments)
  (error type :format-control control :format-arguments arguments))

(defun mention (type control &rest arguments)
  "Signals a warning that is not shown: it is about a matter of style, most often in another's library."
  (with-simple-restart (muffle-warning "Go on.")
    (signal type :format-control control :format-arguments arguments)))

(defun definition-error (control &rest arguments)
  (apply #'refuse-definition 'invalid-definition control arguments))

(defun component-and-file (component)
  "The name of a component, and the file in which to mend its definition."
  (and component
       (format nil "~A~@[ (defined in ~A)~]"
               (component-label component) (native-namestring (definition-file (component-system component))))))

(define-condition missing-component (system-definition-error)
  ((requires :initarg :requires :reader missing-requires)
   (parent :initarg :parent :initform nil :reader missing-parent)
   (required-by :initarg :required-by :initform nil :reader missing-required-by)
   (places :initarg :places :initform '() :reader missing-places))
  (:report (lambda (condition stream)
             (with-slots (requires parent required-by places) condition
               (format stream "There is no ~:[system~;component~] named ~S~@[ in ~A~]~@[, which ~A needs~].~
                               ~@[ Its definition was looked for in:~{~%  ~A~}~]"
                       parent (coerce-name requires) (and parent (component-label parent))
                       (component-and-file required-by) places)))))

(define-condition missing-dependency (missing-component) ())

(define-condition missing-component-of-version (missing-component)
  ((version :initarg :version :reader missing-version)
   (found :initarg :found))
  (:report (lambda (condition stream)
             (with-slots (version found required-by) condition
               (format stream "Version ~A or later of ~A is needed~@[ by ~A~], but it has ~:[no version~;version ~:*~A~]."
                       version (component-label found) (component-and-file required-by)
                       (component-version found))))))

(define-condition missing-dependency-of-version (missing-component-of-version missing-dependency) ())

(define-condition circular-dependency (system-definition-error)
  ((components :initarg :components :reader circular-dependency-components))
  (:report (lambda (condition stream)
             (let ((components (circular-dependency-components condition)))
               (format stream "The dependencies are circular: ~{~A -> ~}~A."
                       (mapcar #'component-label components) (component-and-file (first components)))))))

(define-condition operation-error (error)
  ((component :initarg :component :reader error-component)
   (operation :initarg :operation :reader error-operation))
  (:report (lambda (condition stream)
             (format stream "~A failed on ~A." (error-operation condition) (error-component condition)))))

(define-condition missing-file (operation-error file-error) ()
  (:report (lambda (condition stream)
             (format stream "The file ~A does not exist, but the system ~A lists it."
                     (native-namestring (file-error-pathname condition))
                     (component-and-file (component-system (error-component condition)))))))

(define-condition compile-error (operation-error) ())
(define-condition compile-failed (compile-error) ())
(define-condition compile-warned (compile-error) ())

(define-condition component-compile-error (compile-failed compile-file-error) ()
  (:report (lambda (condition stream)
             (let ((file (error-component condition)))
               (format stream "The system ~A cannot be built: compiling ~A gave errors or warnings."
                       (component-name (component-system file)) (native-namestring (component-pathname file)))))))
