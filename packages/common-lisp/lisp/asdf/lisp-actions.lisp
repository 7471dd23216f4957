;;;; Compiling and loading Lisp files.
(in-package :asdf)

(defvar *compile-file-failure-behaviour* :error
  "What follows when compiling a file gives an error or a full warning: :ERROR, :WARN or :IGNORE.")

(defvar *compile-file-warnings-behaviour* :ignore
  "The same for style warnings, which the compiler has shown already.")

(defun call-around-compile (component function)
  "Calls FUNCTION through the nearest :AROUND-COMPILE hook, which may pass it options for COMPILE-FILE."
  (let* ((owner (find-if (lambda (each) (slot-boundp each 'around-compile)) (lineage component)))
         (hook (and owner (slot-value owner 'around-compile)))
         (*package* (find-package :common-lisp-user)))
    (if hook (funcall (ensure-function hook :package :asdf-user) function) (funcall function))))

(defun existing-source (operation file)
  (let ((source (first (input-files operation file))))
    (or (file-exists-p source) (error 'missing-file :operation operation :component file :pathname source))))

(defmethod output-files ((operation compile-op) (file cl-source-file))
  (list (compile-file-pathname (first (input-files operation file)))))

(defmethod perform ((operation compile-op) (file cl-source-file))
  (let ((source (existing-source operation file))
        (output (output-file operation file)))
    (call-around-compile
     file
     (lambda (&key compile-check &allow-other-keys)
       (multiple-value-bind (written warnings failure)
           (compile-file source :output-file output :external-format (component-external-format file)
                                :verbose nil :print nil)
         (ecase (cond ((not written) :error)
                      ((and compile-check (not (call-function compile-check source :output-file output))) :error)
                      (failure *compile-file-failure-behaviour*)
                      (warnings *compile-file-warnings-behaviour*)
                      (t :ignore))
           (:error (with-simple-restart (continue "Use the compiled file all the same.")
                     (error 'compile-file-error :operation operation :component file)))
           (:warn (warn "Compiling ~A gave errors or warnings." (native-namestring source)))
           (:ignore)))))))

(defmethod perform ((operation load-op) (file cl-source-file))
  (let ((*package* (find-package :common-lisp-user)))
    (situ-system::%load-compiled (first (input-files operation file))
                                 (pathname-directory-pathname (component-pathname file)))))

(defmethod perform ((operation load-source-op) (file cl-source-file))
  (call-around-compile
   file
   (lambda (&key &allow-other-keys)
     (load (existing-source operation file) :external-format (component-external-format file)))))

(defvar *requiring* nil
  "The name of the module that a REQUIRE-SYSTEM is asking for, which must not be looked for as a system again.")

(defun require-module (system)
  (let ((*requiring* (component-name system)))
    (unless (member *requiring* *modules* :test #'string-equal) (require *requiring*))))

(defmethod perform ((operation load-op) (system require-system)) (require-module system))
(defmethod perform ((operation load-source-op) (system require-system)) (require-module system))
