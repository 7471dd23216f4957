;;;; What the source registry and the output translations share: a chain of configurations, each of which may inherit
;;;; from the next (the ASDF manual, 8.1 and 9.1).
(in-package :asdf)

(defvar *included-files* '())

(defun walk-configuration (configuration inherited tag make-handler)
  "Takes each directive in turn to a handler, which MAKE-HANDLER makes anew for each form. INHERITED is the rest of the
chain. A configuration is a form with TAG, its text, a file or directory that holds it, or the name of a function that
gives one."
  (flet ((walk (configuration) (walk-configuration configuration inherited tag make-handler))
         (inherit ()
           (let ((*here-directory* nil))
             (when inherited (walk-configuration (first inherited) (rest inherited) tag make-handler)))))
    (etypecase configuration
      ((or null (string 0)) (inherit))
      (symbol (walk (funcall configuration)))
      (string (walk (parse-configuration configuration tag)))
      (pathname (let ((file (truename* configuration)))
                  (if file
                      (let ((*here-directory* (pathname-directory-pathname file))) (walk (read-configuration file tag)))
                      (inherit))))
      (cons (let ((handler (funcall make-handler)) (settled nil))
              (dolist (directive (rest configuration))
                (destructuring-bind (kind &rest arguments) (ensure-list directive)
                  (case kind
                    (:inherit-configuration (setf settled t) (inherit))
                    (:ignore-inherited-configuration (setf settled t))
                    (:include (let ((file (truename* (resolve-location (first arguments)))))
                                (when (member file *included-files* :test #'equal)
                                  (definition-error "The configuration ~A includes itself." (native-namestring file)))
                                (let ((*included-files* (cons file *included-files*)))
                                  (walk-configuration file '() tag make-handler))))
                    (t (funcall handler directive)))))
              ;; ASDF refuses a form that does not say. Situ has it inherit last.
              (unless settled (inherit)))))))

(defun checked-parameter (parameter tag)
  (typecase parameter
    (cons (validate-form parameter tag))
    ((and symbol (not null)) (checked-parameter (funcall parameter) tag))
    (t parameter)))

(defun user-configuration (name direction)
  (xdg-config-pathname (list "common-lisp" name) direction))

(defun system-configuration (name direction)
  (find-preferred-file (system-config-pathnames "common-lisp" name) :direction direction))
