;;;; What can go wrong with a definition or a build.
(in-package :asdf)

(define-condition system-definition-error (error) ())
(define-condition invalid-definition (system-definition-error simple-error) ())
(define-condition duplicate-names (invalid-definition) ())

(defun definition-error (control &rest arguments)
  (error 'invalid-definition :format-control control :format-arguments arguments))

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

(define-condition compile-file-error (compile-failed) ()
  (:report (lambda (condition stream)
             (let ((file (error-component condition)))
               (format stream "The system ~A cannot be built: compiling ~A gave errors or warnings."
                       (component-name (component-system file)) (native-namestring (component-pathname file)))))))
