;;;; Compiling and loading Lisp files.
(in-package :asdf)

(defgeneric around-compile-hook (component)
  (:method ((component component))
    (cond ((slot-boundp component 'around-compile) (slot-value component 'around-compile))
          ((component-parent component) (around-compile-hook (component-parent component))))))

(defgeneric call-with-around-compile-hook (component function)
  (:method ((component component) function)
    (let ((hook (around-compile-hook component)))
      (if hook (funcall (ensure-function hook :package :asdf-user) function) (funcall function)))))

(defun call-around-compile (component function)
  "Calls FUNCTION through the nearest :AROUND-COMPILE hook, which may pass it options for COMPILE-FILE."
  (let ((*package* (find-package :common-lisp-user)))
    (call-with-around-compile-hook component function)))

(defun existing-source (operation file)
  (let ((source (first (input-files operation file))))
    (or (file-exists-p source) (error 'missing-file :operation operation :component file :pathname source))))

(defun lisp-compilation-output-files (operation file)
  (list (compile-file-pathname (first (input-files operation file)))))

(defun perform-lisp-compilation (operation component)
  (let ((source (existing-source operation component))
        (output (output-file operation component)))
    (call-around-compile
     component
     (lambda (&key (compile-check *compile-check*) &allow-other-keys)
       (multiple-value-bind (written warnings failure)
           (with-muffled-compiler-conditions ()
             (compile-file source :output-file output :external-format (component-external-format component)
                                  :verbose nil :print nil))
         (ecase (cond ((not written) :error)
                      ((and compile-check (not (call-function compile-check source :output-file output))) :error)
                      (failure *compile-file-failure-behaviour*)
                      (warnings *compile-file-warnings-behaviour*)
                      (t :ignore))
           (:error (with-simple-restart (continue "Use the compiled file all the same.")
                     (error 'component-compile-error :operation operation :component component)))
           (:warn (warn (if failure 'compile-failed-warning 'compile-warned-warning)
                        :description "The compiler gave errors or warnings"
                        :context-format "compiling ~A" :context-arguments (list (native-namestring source))))
           ((:ignore :success))))))))

(defun perform-lisp-load-fasl (operation component)
  (let ((*package* (find-package :common-lisp-user)))
    (with-muffled-loader-conditions ()
      (situ-system::%load-compiled (first (input-files operation component))
                                   (pathname-directory-pathname (or (component-pathname component) (getcwd)))))))

(defun perform-lisp-load-source (operation component)
  (call-around-compile
   component
   (lambda (&key &allow-other-keys)
     (with-muffled-loader-conditions ()
       (load (existing-source operation component) :external-format (component-external-format component))))))

(defmethod output-files ((operation compile-op) (file cl-source-file)) (lisp-compilation-output-files operation file))
(defmethod perform ((operation compile-op) (file cl-source-file)) (perform-lisp-compilation operation file))
(defmethod perform ((operation load-op) (file cl-source-file)) (perform-lisp-load-fasl operation file))
(defmethod perform ((operation load-source-op) (file cl-source-file)) (perform-lisp-load-source operation file))

(defmethod perform-with-restarts ((operation load-op) (file cl-source-file))
  (loop (restart-case (return (call-next-method))
          (try-recompiling ()
            :report (lambda (stream) (format stream "Compile ~A again, and load that." (component-label file)))
            (perform (make-operation 'compile-op) file)))))

(defvar *requiring* nil
  "The name of the module that a REQUIRE-SYSTEM is asking for, which must not be looked for as a system again.")

(defun require-module (system)
  (let ((*requiring* (component-name system)))
    (unless (member *requiring* *modules* :test #'string-equal) (require *requiring*))))

(defmethod perform ((operation load-op) (system require-system)) (require-module system))
(defmethod perform ((operation load-source-op) (system require-system)) (require-module system))
