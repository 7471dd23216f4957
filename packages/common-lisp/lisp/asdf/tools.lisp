;;;; What Situ's commands call. None of it is for programs.
(in-package :asdf)

;;; For `situ check --system`.

(defun %cache-directory ()
  (native-namestring (cache-directory)))

(defun %definition-directories (name)
  "Those of the definitions that this image has read, with that of the system NAME first."
  (remove-duplicates (loop for each in (cons name (registered-systems))
                           when (system-source-file each) collect (native-namestring (system-source-directory each)))
                     :test #'string= :from-end t))

(defvar *assumed-systems* '()
  "The names of the systems that are not installed, and are taken for loaded.")

(defun assume-system (name)
  (push name *assumed-systems*)
  (register-immutable-system name :version "9999"))

(defun call-despite-missing (name function)
  "Calls FUNCTION, which works on the system NAME, again for each other system that it finds missing."
  (loop (assume-system
         (block attempt
           (handler-bind ((missing-component
                            (lambda (condition)
                              (let ((needed (coerce-name (missing-requires condition))))
                                (unless (or (missing-parent condition) (member needed *assumed-systems* :test #'string=)
                                            (string= (primary-system-name needed) (primary-system-name name)))
                                  (return-from attempt needed))))))
             (return (funcall function)))))))

(defun load-plan (name)
  (let ((*goal* (primary-system-name name)))
    (call-despite-missing name (lambda () (with-retries (ordered-actions (make-operation 'load-op) (find-system name)))))))

(defun own-component-p (component system)
  "Whether COMPONENT is of the same project as SYSTEM: of one of its secondary systems, or of one in the same file."
  (let ((owner (component-system component)))
    (or (string= (primary-system-name owner) (primary-system-name system))
        (and (definition-file owner) (equal (definition-file owner) (definition-file system))))))

(defun describe-files (files plan)
  "FILES are the actions of PLAN that load them. A set of them is an integer, with a bit for each position."
  (let ((needs (make-hash-table)))
    (dolist (action plan)
      (setf (gethash action needs)
            (reduce #'logior (action-dependencies action)
                    :key (lambda (other) (gethash other needs))
                    :initial-value (if-let (index (position action files)) (ash 1 index) 0))))
    (flet ((path (action) (native-namestring (component-pathname (action-component action)))))
      (loop for file in files
            for component = (action-component file)
            for system = (component-system component)
            collect (list (component-find-path component)
                          (loop for other in files
                                for index from 0
                                until (eq other file)
                                when (logbitp index (gethash file needs)) collect (path other))
                          (path file)
                          (component-name system)
                          (native-namestring (or (definition-file system)
                                                 (system-source-file (primary-system-name system)))))))))

(defun %find-project (name directories missing)
  "Reads the definition of the system NAME. DIRECTORIES are searched first, and the systems MISSING not at all."
  (%prefer-current-directory name)
  (setf *central-registry* (append (mapcar #'parse-native-namestring directories) *central-registry*))
  (mapc #'assume-system missing)
  (call-despite-missing name (lambda () (find-system name))))

;;; This loads system definitions, and what they need in order to be read, but builds nothing else. It gives
;;; (FILES SYSTEMS MISSING):
;;;
;;; - FILES has (NAMES DEPENDENCIES PATH SYSTEM DEFINITION) for each Lisp source file of the project, in build
;;;   order. NAMES lead to its component. DEPENDENCIES are the paths of the FILES that it declares a need for, directly
;;;   or not. DEFINITION is the path of the file that defines SYSTEM.
;;; - SYSTEMS has the names of the other systems, in an order in which to load them first.
;;; - MISSING has the names of those that are not installed.
(defun %source-plan (name)
  (let ((plan (load-plan name)) (system (find-system name)) (files '()) (systems '()))
    (dolist (action plan)
      (let ((component (action-component action)))
        (cond ((not (typep (action-operation action) 'load-op)))
              ((own-component-p component system) (when (typep component 'cl-source-file) (push action files)))
              ((not (component-parent component)) (push (component-name component) systems)))))
    (list (describe-files (reverse files) plan) (reverse systems) *assumed-systems*)))

(defun partial-marker (name)
  "This file exists if the system NAME, as it is in the cache, was built only in part."
  (let ((file (system-source-file name)))
    (and file (apply-output-translations
               (make-pathname :name (situ-system::%digest (list name (situ-system::%build-identity)
                                                                (or (situ-system::%file-digest file) "")))
                              :type "partial" :defaults file)))))

(defun %mark-partial (name)
  (let ((marker (and (registered-system name) (partial-marker name))))
    (when (and marker (not (probe-file marker)))
      (close (open (ensure-directories-exist marker) :direction :output)))))

(defun %load-dependency (name)
  "Loads as much of a system as can be built. Returns :WHOLE or :PART."
  (let ((whole t))
    (handler-bind ((compile-file-error (lambda (condition) (setf whole nil) (continue condition))))
      (call-despite-missing name (lambda () (load-system name))))
    (if (and whole (not (file-exists-p (partial-marker name)))) :whole :part)))

(defun %call-on-file (names reading-p function)
  "Calls FUNCTION, which reads the source of a component or loads its compiled file, with the settings for that."
  (let ((component (or (find-component nil names :registered t) (find-component nil names)))
        (*package* (find-package :common-lisp-user)))
    (if component
        (call-reading (component-family component)
                      (if reading-p (lambda () (call-around-compile component function)) function))
        (funcall function))))

(defparameter *well-known-nicknames*
  '(("bordeaux-threads" "bt" "bt2") ("closer-mop" "c2mop" "c2cl") ("fiveam" "5am") ("flexi-streams" "flex")
    ("iterate" "iter") ("trivial-garbage" "tg")))

(defun %package-provider (package name)
  "The name of an installed system, other than NAME, that seems to define PACKAGE. Nothing is loaded."
  (let ((plain (string-downcase package)))
    (flet ((defines-p (system)
             (and (string/= system name)
                  (if (string= (primary-system-name system) (primary-system-name name))
                      (registered-system system)
                      (search-for-file system)))))
      (find-if #'defines-p (list* plain (strcat "cl-" plain) (substitute #\- #\. plain)
                                  (loop for (system . nicknames) in *well-known-nicknames*
                                        when (member plain nicknames :test #'string=) collect system))))))
