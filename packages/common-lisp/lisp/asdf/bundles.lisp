;;;; Operations that make one file of a system, or, if they are monolithic, of it and all that it depends on.
(in-package :asdf)

(defclass bundle-op (operation) ())
(defclass monolithic-op (operation) ())
(defclass monolithic-bundle-op (bundle-op monolithic-op) ())
(defclass basic-compile-bundle-op (bundle-op basic-compile-op) ())

(defclass prepare-bundle-op (sideway-operation) ((sideway-operation :initform 'load-op)))

(defclass compile-bundle-op (basic-compile-bundle-op selfward-operation) ((selfward-operation :initform 'load-op)))
(defclass monolithic-compile-bundle-op (basic-compile-bundle-op monolithic-bundle-op selfward-operation)
  ((selfward-operation :initform 'load-op)))

;;; Making the bundle has loaded the files that it holds, so these have nothing left to do.
(defclass load-bundle-op (basic-load-op selfward-operation) ((selfward-operation :initform 'compile-bundle-op)))
(defclass monolithic-load-bundle-op (load-bundle-op monolithic-op)
  ((selfward-operation :initform 'monolithic-compile-bundle-op)))

(defclass deliver-asd-op (bundle-op selfward-operation) ((selfward-operation :initform 'compile-bundle-op)))
(defclass monolithic-deliver-asd-op (deliver-asd-op monolithic-bundle-op)
  ((selfward-operation :initform 'monolithic-compile-bundle-op)))

(defclass concatenate-source-op (bundle-op non-propagating-operation) ())
(defclass monolithic-concatenate-source-op (concatenate-source-op monolithic-bundle-op) ())

(defclass load-concatenated-source-op (basic-load-op bundle-op selfward-operation)
  ((selfward-operation :initform '(prepare-op concatenate-source-op))))
(defclass compile-concatenated-source-op (basic-compile-op bundle-op selfward-operation)
  ((selfward-operation :initform '(prepare-op concatenate-source-op))))
(defclass load-compiled-concatenated-source-op (basic-load-op bundle-op selfward-operation)
  ((selfward-operation :initform '(prepare-op compile-concatenated-source-op))))
(defclass monolithic-load-concatenated-source-op (basic-load-op bundle-op selfward-operation)
  ((selfward-operation :initform '(monolithic-concatenate-source-op))))
(defclass monolithic-compile-concatenated-source-op (basic-compile-op bundle-op selfward-operation)
  ((selfward-operation :initform '(monolithic-concatenate-source-op))))
(defclass monolithic-load-compiled-concatenated-source-op (basic-load-op bundle-op selfward-operation)
  ((selfward-operation :initform '(monolithic-compile-concatenated-source-op))))

;;; These cannot be performed, but definitions that specialize methods on them can still be loaded.
(defclass image-op (monolithic-bundle-op selfward-operation) ((selfward-operation :initform 'load-op)))
(defclass program-op (image-op) ())
(defclass lib-op (bundle-op non-propagating-operation) ())
(defclass dll-op (bundle-op non-propagating-operation) ())
(defclass monolithic-lib-op (lib-op monolithic-bundle-op) ())
(defclass monolithic-dll-op (dll-op monolithic-bundle-op) ())

(defclass program-system (system)
  ((prologue-code :initarg :prologue-code :initform nil)
   (epilogue-code :initarg :epilogue-code :initform nil)
   (linking :initarg :no-uiop :initarg :prefix-lisp-object-files :initarg :postfix-lisp-object-files
            :initarg :extra-object-files :initarg :extra-build-args)))

(defclass compiled-file (file-component) ((type :initform (compile-file-type))))
(defclass precompiled-system (system) ((build-pathname :initarg :fasb :initarg :fasl)))

(defmethod input-files ((operation bundle-op) (system system)) (bundle-inputs operation system))
(defmethod output-files ((operation bundle-op) (system system)) (bundle-outputs operation system))
(defmethod perform ((operation bundle-op) (system system)) (perform-bundle operation system))
(defmethod perform ((operation basic-load-op) (file compiled-file)) (perform-lisp-load-fasl operation file))
(defmethod perform ((operation basic-load-op) (system precompiled-system)) (load-precompiled system))

(defun operation-monolithic-p (operation)
  (typep (make-operation operation) 'monolithic-op))

(defun coerce-filename (name)
  (frob-substrings (coerce-name name) '("/" ":" "\\") "--"))

(defun load-precompiled (system)
  (when (component-build-pathname system)
    (load* (subpathname (component-pathname system) (component-build-pathname system)))))

(defun bundled-loads (operation system)
  "The actions that load what the bundle is to hold."
  (remove-if-not (lambda (action)
                   (and (typep (action-operation action) 'load-op)
                        (or (operation-monolithic-p operation) (eq (component-system (action-component action)) system))))
                 (ordered-actions (make-operation 'load-op) system)))

(defun bundle-inputs (operation system)
  (flet ((files (reader)
           (loop for action in (bundled-loads operation system)
                 when (typep (action-component action) '(or cl-source-file compiled-file))
                   append (input-files reader (action-component action)))))
    (typecase operation
      (concatenate-source-op (files 'compile-op))
      (basic-compile-bundle-op (files 'load-op))
      (selfward-operation (loop for other in (ensure-list (selfward-operation operation))
                                append (output-files other system))))))

(defun bundle-outputs (operation system)
  (let ((type (typecase operation
                (concatenate-source-op "lisp")
                (deliver-asd-op "asd")
                (basic-compile-op (compile-file-type))))
        (built (and (component-build-pathname system) (component-build-operation system)
                    (eq (make-operation (component-build-operation system)) operation))))
    (cond ((null type) '())
          (built (values (list (parse-unix-namestring (component-build-pathname system) :type type)) t))
          ((typep operation 'deliver-asd-op) (list (make-pathname :name (coerce-filename system) :type type)))
          ((typep operation '(or concatenate-source-op basic-compile-bundle-op))
           (list (make-pathname :name (strcat (coerce-filename system)
                                              (if (operation-monolithic-p operation) "--all-systems" "--system"))
                                :type type)))
          ;; A name of its own, since COMPILE-BUNDLE-OP makes another file of the same system.
          (t (list (add-pathname-suffix (first (input-files operation system)) "-concatenated" :type type))))))

(defun concatenate-sources (inputs output)
  "A file's last line may be a comment with no newline, and its package must not reach the next file."
  (with-staging-pathname (output)
    (with-output-file (stream output :if-exists :supersede :external-format :latin-1)
      (dolist (input inputs)
        (format stream "(cl:in-package :common-lisp-user)~%~A~&" (read-file-string input :external-format :latin-1))))))

(defun deliver-definition (operation system bundle output)
  (when (pathname-equal output (definition-file system))
    (definition-error "~A would overwrite the definition ~A." (type-of operation) (native-namestring output)))
  (with-output-file (stream output :if-exists :supersede)
    (with-safe-io-syntax (:package :asdf-user)
      (pprint `(defsystem ,(component-name system)
                 :version ,(component-version system)
                 :depends-on ,(and (not (operation-monolithic-p operation)) (system-depends-on system))
                 :components ((:compiled-file ,(pathname-name bundle))))
              stream))))

(defun perform-bundle (operation system)
  (let ((inputs (input-files operation system))
        (output (output-file operation system)))
    (etypecase operation
      ((or image-op lib-op dll-op)
       (definition-error "Situ cannot save an image or link a library, so it cannot perform ~A on ~A. Use ~
                          `situ run --system ~:*~A`, or `situ build ~:*~A --bundle FILE`."
                         (type-of operation) (component-label system)))
      (concatenate-source-op (concatenate-sources inputs output))
      (deliver-asd-op (deliver-definition operation system (first inputs) output))
      (monolithic-compile-bundle-op (write-standalone-file (bundled-loads operation system) output))
      (basic-compile-bundle-op (write-combined-file (bundled-loads operation system) output))
      (basic-compile-op (perform-lisp-compilation operation system))
      (basic-load-op (if (equal (pathname-type (first inputs)) "lisp")
                         (perform-lisp-load-source operation system)
                         (perform-lisp-load-fasl operation system)))
      (bundle-op nil))))
