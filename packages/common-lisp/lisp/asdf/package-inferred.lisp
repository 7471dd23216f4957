;;;; Package-inferred systems: "app/text/words" is the file text/words.lisp of the system "app", and depends on the
;;;; systems that are named like the packages that its package definition mentions.
(in-package :asdf)

(always-loaded
  (defvar *defpackage-forms* '(defpackage define-package))

  (defvar *package-inferred-systems* (make-hash-table :test 'equal)
    "The systems of the packages that are not named after theirs. NIL is for a package that is always there."))

(defun register-system-packages (system packages)
  (dolist (package (ensure-list packages))
    (setf (gethash (string package) *package-inferred-systems*) (and system (coerce-name system)))))

(defun built-in-package-p (name)
  (let ((package (find-package name)))
    (and package
         (or (member (package-name package) '("COMMON-LISP" "COMMON-LISP-USER" "KEYWORD" "SITU" "ASDF-USER")
                     :test #'string=)
             (member (primary-system-name (string-downcase (package-name package))) '("asdf" "uiop") :test #'string=)))))

(defun package-system-name (package)
  (values (gethash (string package) *package-inferred-systems*
                   (cond ((built-in-package-p (string package)) nil)
                         ((member package '(:c2mop :closer-common-lisp :c2cl) :test #'string=) "closer-mop")
                         (t (string-downcase package))))))

(defun package-definition (file)
  (with-input-file (stream file)
    (let ((*package* (find-package :asdf-user))
          (*readtable* (copy-readtable nil)))
      (loop for form = (read stream nil stream)
            when (eq form stream)
              do (refuse-definition 'package-inferred-system-missing-package-error
                                    "~A is in a package-inferred system, but defines no package."
                                    (native-namestring file))
            when (and (consp form) (member (first form) *defpackage-forms*)) return form))))

(defun mentioned-packages (definition)
  (loop for (option . arguments) in (cddr definition)
        append (case option
                 ((:use :mix :reexport :use-reexport :mix-reexport) arguments)
                 ((:import-from :shadowing-import-from) (list (first arguments)))
                 (:local-nicknames (mapcar #'second arguments)))))

(defun inferred-file (name primary)
  (let ((slash (position #\/ name)))
    (and slash
         (subpathname (component-pathname primary) (subseq name (1+ slash))
                      :type (file-type (make-instance (class-for-type primary :file)))))))

(defun infer-system (name)
  (let* ((primary (and (find #\/ name) (registered-system (primary-system-name name))))
         (file (and (typep primary 'package-inferred-system) (file-exists-p (inferred-file name primary)))))
    (when file
      (let ((dependencies (remove-duplicates
                           (remove nil (mapcar #'package-system-name (mentioned-packages (package-definition file))))
                           :test #'string= :from-end t))
            (known (registered-system name)))
        (if (and known (equal (system-depends-on known) dependencies))
            known
            (let ((system (make-component
                           'inferred-file-system name
                           `(:source-file ,(definition-file primary) :pathname ,(component-pathname primary)
                             :depends-on ,dependencies :encoding ,(slot-value primary 'encoding)
                             ,@(and (slot-boundp primary 'around-compile)
                                    (list :around-compile (slot-value primary 'around-compile)))
                             :components ((,(class-for-type primary :file) ,(pathname-name file) :pathname ,file)))
                           nil)))
              (setf (system-depends-on system) dependencies)
              (register-system system)))))))
