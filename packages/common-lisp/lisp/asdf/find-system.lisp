;;;; From names to systems and components.
(in-package :asdf)

(defvar *registered-systems* (make-hash-table :test 'equal))

(defvar *definition-digests* (make-hash-table :test 'equal)
  "The digest that each file of definitions had when it was loaded.")

(defvar *system-definition-search-functions*
  '(sysdef-package-inferred-system-search sysdef-central-registry-search sysdef-source-registry-search)
  "Functions from a system's name to the system, the file that defines it, or NIL.")

(defparameter *bundled-systems* '("asdf" "uiop" "asdf-package-system")
  "These are always Situ's own. Installed ones would refuse an unknown Lisp.")

(defun registered-system (name)
  (values (gethash (coerce-name name) *registered-systems*)))

(defun system-registered-p (name)
  (let ((system (registered-system name)))
    (and system (cons (safe-file-write-date (definition-file system)) system))))

(defun registered-systems ()
  (loop for name being the hash-keys of *registered-systems* collect name))

(defun map-systems (function)
  (mapc (lambda (name) (funcall function (registered-system name))) (registered-systems))
  (values))

(defun register-system (system)
  (setf (gethash (component-name system) *registered-systems*) system))

(defvar *preloaded-systems* (make-hash-table :test 'equal)
  "The initargs of each system whose code is in the image though no file defines it.")

(defvar *immutable-systems* nil)

(defun sysdef-preloaded-system-search (name)
  (multiple-value-bind (initargs found) (gethash (coerce-name name) *preloaded-systems*)
    (and found
         (or (registered-system name)
             (register-system (mark-component-preloaded (apply #'make-instance 'system :name (coerce-name name)
                                                               :allow-other-keys t initargs)))))))

(defun mark-component-preloaded (component)
  (setf (getf (component-stamps component) (make-operation 'load-op)) "preloaded")
  component)

(defun register-preloaded-system (name &rest initargs &key (version t) &allow-other-keys)
  (let ((known (registered-system name)))
    (setf (gethash (coerce-name name) *preloaded-systems*)
          (list* :version (if (eq version t) (and known (component-version known)) version) initargs)))
  (sysdef-preloaded-system-search name))

(defun register-immutable-system (name &rest initargs)
  (apply #'register-preloaded-system name initargs)
  (clear-system name)
  (setf (gethash (coerce-name name) (or *immutable-systems* (setf *immutable-systems* (make-hash-table :test 'equal)))) t)
  (sysdef-preloaded-system-search name))

(defun sysdef-immutable-system-search (name)
  (and *immutable-systems* (gethash (coerce-name name) *immutable-systems*)
       (or (registered-system name) (sysdef-preloaded-system-search name))))

(defun clear-system (name)
  (unless (sysdef-immutable-system-search name)
    (let ((system (registered-system name)))
      (when (and system (definition-file system))
        (remhash (native-namestring (definition-file system)) *definition-digests*))
      (remhash (coerce-name name) *registered-systems*))))

(defun verdict-hook (file)
  "A value for *MACROEXPAND-HOOK* while the definitions in FILE are loaded. See runners.lisp."
  (let ((outer *macroexpand-hook*))
    (lambda (expander form environment)
      (funcall outer expander
               (if (and (equal *load-truename* file) (null *compile-file-truename*)) (with-runner-noted form) form)
               environment))))

(defvar *testing* nil
  "Whether `situ test` is running.")

(defun with-runner-noted (form)
  (if (and *testing* (typep form '(cons (eql defmethod) (cons (eql perform))))) (note-runner-in-method form) form))

(defun load-definitions (file)
  "A definition may refuse an SBCL without threads, though the library works with one thread. It is then told that there
are some. No other code is, since it would start them."
  (flet ((attempt () (load file :verbose nil :print nil)))
    (block refused
      (handler-bind ((error (lambda (condition)
                              (declare (ignore condition))
                              (when (and (featurep '(:and :sbcl (:not :sb-thread))) (mentions-p file "sb-thread"))
                                (return-from refused)))))
        (return-from load-definitions (attempt))))
    (push :sb-thread *features*)
    (unwind-protect (attempt) (setf *features* (remove :sb-thread *features*)))))

(defun load-asd (pathname &key name)
  "Loads a file of system definitions."
  (flet ((attempt () (or (eq (family-reading (file-family (truename pathname))) :stand-in) (load-asd-once pathname name))))
    (if *retrying* (attempt) (with-retries (attempt)))))

(defun load-asd-once (pathname name)
  (let* ((file (truename pathname))
         (key (native-namestring file))
         (loaded nil))
    ;; This comes first because the file may itself ask for the systems that it defines.
    (setf (gethash key *definition-digests*) (situ-system::%file-digest file))
    (unwind-protect
         (let ((*package* (find-package :asdf-user))
               (*readtable* (copy-readtable nil))
               (*default-pathname-defaults* (pathname-directory-pathname file))
               (*compile-file-truename* nil)
               (*macroexpand-hook* (verdict-hook file)))
           ;; It is only signalled, so that an error that nobody handles is reported as itself, at its place.
           (handler-bind (((and error (not system-definition-error))
                            (lambda (condition)
                              (signal 'load-system-definition-error
                                      :name (or name (pathname-name file)) :pathname file :condition condition))))
             (setf loaded (call-attempting (file-family file) (lambda () (load-definitions file))))))
      (unless loaded (setf (gethash key *definition-digests*) :failed)))))

(defmethod perform ((operation define-op) (system system))
  (when (definition-file system) (ensure-definitions (definition-file system))))

(defun ensure-definitions (file)
  (unless (equal (gethash (native-namestring (truename file)) *definition-digests*) (situ-system::%file-digest file))
    (load-asd file)))

(defun module-system (name version &optional (class 'require-system))
  (or (registered-system name) (register-system (make-instance class :name name :version version))))

(defun bundled-system (name)
  (and (member name *bundled-systems* :test #'string=)
       (or (registered-system name)
           (mark-component-preloaded
            (module-system name (asdf-version) (if (string= name "uiop") 'require-system 'system))))))

(defun stand-in-system (name)
  (let ((version (cdr (assoc name *stand-in-systems* :test #'string=)))
        (family (loop for family being the hash-values of *families*
                      when (string= (pathname-name (family-file family)) name) return family)))
    (when (and version family)
      (when *announcing-readings* (announce-reading family))
      (remember-reading family))
    (and version (module-system name version))))

(defun sbcl-module-system (name)
  "On SBCL, each contributed module is a system too."
  (and (string-prefix-p "sb-" name) (member :sbcl *features*) (situ-system::%module-contents name)
       (module-system name nil)))

(defun current-system (name)
  "The system that is registered as NAME, defined anew if the file that it came from has changed."
  (let* ((system (registered-system name))
         (file (and system (definition-file system))))
    (when (and (file-exists-p file) (gethash (native-namestring file) *definition-digests*))
      (ensure-definitions file))
    (if (typep system 'inferred-file-system) (infer-system name) (registered-system name))))

(defun sysdef-package-inferred-system-search (name)
  (and (find #\/ name) (typep (registered-system (primary-system-name name)) 'package-inferred-system)
       (infer-system name)))

(defun search-for-file (name)
  (or (sysdef-central-registry-search name) (sysdef-source-registry-search name)))

(defun search-for-system-definition (name)
  (some (lambda (function) (funcall function (coerce-name name)))
        `(sysdef-immutable-system-search ,@*system-definition-search-functions* sysdef-preloaded-system-search)))

(defun search-for-system (name)
  (let ((primary (primary-system-name name)))
    (if (and (string/= name primary) (find-system primary nil))
        (or (registered-system name) (sysdef-package-inferred-system-search name))
        (dolist (function *system-definition-search-functions*)
          (let ((found (funcall function name)))
            (typecase found
              (system (return found))
              (pathname (ensure-definitions found)
               (when (registered-system name) (return (registered-system name))))))))))

(defun locate-system (designator)
  "Without loading anything: whether the system can be found, the system if a search gave one, its file, and the
system that is registered under its name."
  (let* ((name (coerce-name designator))
         (known (or (bundled-system name) (registered-system name)))
         (found (search-for-system-definition name))
         (system (and (typep found 'system) found)))
    (values (and (or found known) t) system (if system (definition-file system) found) known)))

(defun missing-system (name &optional required-by)
  "Returns the system only if a restart has it found after all."
  (restart-case (signal-missing-system name required-by)
    (retry () :report "Look for the system again.")
    (clear-configuration-and-retry () :report "Read the configuration anew, and look for the system again."
      (clear-configuration)))
  (or (find-system name nil) (missing-system name required-by)))

(defun signal-missing-system (name required-by)
  (let* ((primary (registered-system (primary-system-name name)))
         (file (if primary (definition-file primary) (search-for-file name))))
    (error (if required-by 'missing-dependency 'missing-component)
           :requires name :required-by required-by
           :places (cond ((not file) (mapcar #'describe-place (append (central-places) (registry-places))))
                         ((typep primary 'package-inferred-system)
                          (mapcar #'native-namestring (remove nil (list file (inferred-file name primary)))))
                         (t (list (native-namestring file)))))))

(defgeneric find-system (designator &optional error-p)
  (:method ((system system) &optional error-p)
    (declare (ignore error-p))
    system)
  (:method (designator &optional (error-p t))
    (let ((name (coerce-name designator)))
      (flet ((look ()
               (or (bundled-system name) (current-system name) (sbcl-module-system name) (search-for-system name)
                   (sysdef-preloaded-system-search name) (stand-in-system name))))
        (or (if *retrying* (look) (let ((*goal* (primary-system-name name))) (with-retries (look))))
            (and error-p (missing-system name)))))))

(defgeneric find-component (base path &key registered)
  (:documentation "The component that a name or a list of names leads to from BASE. With none, the first is a system's.")
  (:method (base path &key registered)
    (cond ((typep path 'component) path)
          ((and base (not (typep base 'component)))
           (let ((component (find-component nil base :registered registered)))
             (and component (find-component component path))))
          ((null path) base)
          ((consp path) (let ((next (find-component base (first path) :registered registered)))
                          (and next (find-component next (rest path)))))
          ((null base) (if registered (registered-system path) (find-system path nil)))
          ((typep base 'parent-component)
           (find (coerce-name path) (component-children base) :key #'component-name :test #'string=)))))

(defun check-version (component version required-by)
  (unless (version-satisfies component version)
    (error (if required-by 'missing-dependency-of-version 'missing-component-of-version)
           :requires (component-name component) :version version :found component :required-by required-by))
  component)

(defun resolve-dependency-spec (component dependency)
  "The component that an element of COMPONENT's :DEPENDS-ON stands for, or NIL if it is for other features."
  (let ((parent (component-parent component)))
    (typecase dependency
      (component dependency)
      ((or string symbol)
       (cond ((find-component parent dependency))
             (parent (error 'missing-dependency :requires dependency :parent parent :required-by component))
             (t (missing-system (coerce-name dependency) component))))
      ((cons (eql :version) (cons t (cons string null)))
       (let ((found (resolve-dependency-spec component (second dependency))))
         (and found (check-version found (third dependency) component))))
      ((cons (eql :feature) (cons t cons))
       (and (featurep (second dependency)) (resolve-dependency-spec component (third dependency))))
      ((cons (eql :require) (cons (or string symbol) null))
       (let ((name (coerce-name (second dependency))))
         (or (find-system name nil) (register-system (make-instance 'require-system :name name)))))
      (t (if (consp dependency)
             (resolve-dependency-combination component (first dependency) (rest dependency))
             (bad-dependency component dependency))))))

(defun bad-dependency (component dependency)
  (definition-error "~S, which ~A depends on, is not a name, nor a :VERSION, :FEATURE or :REQUIRE form."
                    dependency (component-label component)))

(defgeneric resolve-dependency-combination (component combinator arguments)
  (:documentation "A program's methods add kinds of dependency.")
  (:method (component combinator arguments) (bad-dependency component (cons combinator arguments))))

(defgeneric system-source-file (designator)
  (:method ((name null)) nil)
  (:method (designator) (definition-file (find-system designator))))

(defun system-source-directory (designator)
  (pathname-directory-pathname (system-source-file designator)))

(defun system-relative-pathname (designator path &key type)
  (subpathname (system-source-directory designator) path :type type))
