;;;; Where system definitions are looked for. A place is a list of a directory and options: :RECURSE and :EXCLUDE for a
;;;; tree, or :MANAGER for the folder of a package manager.
(in-package :asdf)

(defvar *central-registry* '()
  "Directories that hold system definitions, or forms that give such directories.")

(defvar *source-registry-parameter* nil
  "What INITIALIZE-SOURCE-REGISTRY was given, which comes before CL_SOURCE_REGISTRY.")

(defvar *source-registry* nil
  "Once a program has initialized the registry, a table from names to the files of definitions. Until then the places are
searched only as far as is needed.")

(defvar *default-source-registries*
  '(environment-source-registry project-source-registry user-source-registry user-source-registry-directory
    default-user-source-registry system-source-registry system-source-registry-directory default-system-source-registry
    fallback-source-registry))

(defparameter *last-resort-directories* '(".cdv" "RCS" "SCCS" "_sgbak" "autom4te.cache" "cover_db" "_build")
  "ASDF excludes these from a tree. Situ looks into them when all else has failed.")

(defvar *default-source-registry-exclusions*
  (list* ".git" ".hg" ".svn" ".bzr" ".pc" "_darcs" "CVS" "debian" "node_modules" *last-resort-directories*))

(defvar *recurse-beyond-asds* t)
(defvar *wild-asd* (make-pathname :name :wild :type "asd"))

(defvar *places* nil
  "The places of the source registry, after what they were computed from.")

(defvar *tree-indexes* (make-hash-table :test 'equal)
  "For each tree that has been searched, a table from the names of its definitions to their files.")

(defun environment-source-registry () (getenv "CL_SOURCE_REGISTRY"))
(defun user-source-registry (&key (direction :input)) (user-configuration "source-registry.conf" direction))
(defun system-source-registry (&key (direction :input)) (system-configuration "source-registry.conf" direction))

(defun user-source-registry-directory (&key (direction :input))
  (user-configuration "source-registry.conf.d/" direction))

(defun system-source-registry-directory (&key (direction :input))
  (system-configuration "source-registry.conf.d/" direction))

(defun data-directives (directories)
  (loop for directory in directories
        collect `(:directory ,(subpathname directory "systems/"))
        collect `(:tree ,(subpathname directory "source/"))))

(defun default-user-source-registry ()
  `(:source-registry (:tree (:home "common-lisp/")) ,@(data-directives (list (xdg-data-home "common-lisp/")))
                     :inherit-configuration))

(defun default-system-source-registry ()
  `(:source-registry ,@(data-directives (xdg-data-dirs "common-lisp/")) :inherit-configuration))

(defun project-source-registry ()
  "The versions that the project in the current directory has pinned."
  `(:source-registry ,@(loop for (file manager directory) in '((".qlot/" :quicklisp ".qlot/")
                                                               ("ocicl.csv" :ocicl "ocicl/")
                                                               ("systems.csv" :ocicl "systems/"))
                             when (truename* (subpathname (getcwd) file))
                               collect (list manager (subpathname (getcwd) directory)))
                     :inherit-configuration))

(defun fallback-source-registry ()
  "Where ASDF itself does not look."
  `(:source-registry (:directory ,(getcwd))
                     ,@(loop for name in '("quicklisp/" ".quicklisp/")
                             for root = (subpathname (user-homedir-pathname) name)
                             when (truename* root) collect (list :quicklisp root))
                     :inherit-configuration))

(defun registry-handler (register)
  (let ((excluded *default-source-registry-exclusions*))
    (lambda (directive)
      (destructuring-bind (kind &rest arguments) (ensure-list directive)
        (flet ((add (&rest options)
                 (let ((directory (resolve-location (first arguments) :ensure-directory t)))
                   (when directory (apply register directory options)))))
          (ecase kind
            (:directory (add))
            (:tree (add :recurse t :exclude excluded))
            ((:quicklisp :ocicl) (add :manager kind))
            (:exclude (setf excluded arguments))
            (:also-exclude (setf excluded (append arguments excluded)))
            (:default-registry
             (inherit-source-registry '(default-user-source-registry default-system-source-registry
                                        fallback-source-registry)
                                      :register register))))))))

(defun process-source-registry (configuration &key inherit register)
  (walk-configuration configuration inherit :source-registry (lambda () (registry-handler register))))

(defun inherit-source-registry (configurations &key register)
  (process-source-registry nil :inherit configurations :register register))

(defun flatten-source-registry (&optional (parameter *source-registry-parameter*))
  (remove-duplicates (while-collecting (collect)
                       (process-source-registry (checked-parameter parameter :source-registry)
                                                :inherit *default-source-registries*
                                                :register (lambda (&rest place) (collect place)))
                       (collect (list (getcwd))))
                     :test #'equal :from-end t))

(defun registry-places ()
  (let ((origin (list (environment-source-registry) (getcwd))))
    (unless (equal origin (first *places*)) (setf *places* (cons origin (flatten-source-registry))))
    (rest *places*)))

(defun central-places ()
  (loop for entry in *central-registry*
        for directory = (eval entry)
        when directory collect (list (ensure-directory-pathname directory))))

(defun describe-place (place)
  (format nil "~A~:[~; and below~]" (native-namestring (first place)) (rest place)))

(defun cached-definitions (cache)
  "A list that starts with a keyword, and goes on with the paths that the file CACHE gives for its directory's tree."
  (let ((form (and cache (ignore-errors (safe-read-file-form cache)))))
    (and (typep form '(cons (eql :source-registry-cache))) form)))

(defun index-tree (root excluded)
  "It goes level by level, so that the definition nearest to the root wins, and visits a linked directory once. The
directories of last resort are under the key :PASSED-OVER."
  (let ((index (make-hash-table :test 'equal))
        (seen (make-hash-table :test 'equal)))
    (labels ((add (files) (dolist (file files files) (ensure-gethash (pathname-name file) index file)))
             (excluded-p (directory)
               (let ((found (member (first (last (pathname-directory directory))) excluded :test #'equal)))
                 (when (and found (tailp found *last-resort-directories*))
                   (appendf (gethash :passed-over index) (list directory)))
                 found))
             (visit (directory)
               (unless (shiftf (gethash (native-namestring (truename* directory)) seen) t)
                 (multiple-value-bind (files subdirectories)
                     (situ-system::%list-directory directory ".asd" ".cl-source-registry.cache")
                   (let ((definitions (remove "asd" files :key #'pathname-type :test-not #'equal))
                         (cached (cached-definitions (find ".cl-source-registry" files :key #'pathname-name :test #'equal))))
                     (cond (cached (add (mapcar (lambda (path) (subpathname directory path)) (rest cached))) '())
                           ((and (add definitions) (not *recurse-beyond-asds*)) '())
                           (t (remove-if #'excluded-p subdirectories))))))))
      (loop for level = (matching-directories root) then (mapcan #'visit level) while level))
    index))

(defun matching-directories (directory)
  (if (wild-pathname-p directory) (directory* directory) (list directory)))

(defun place-index (place)
  (destructuring-bind (directory &key recurse exclude manager) place
    (ensure-gethash place *tree-indexes*
                    (lambda ()
                      (cond (manager (manager-index manager directory))
                            (recurse (index-tree directory exclude))
                            (t (index-files (directory-asd-files directory))))))))

(defun directory-asd-files (directory)
  (directory* (merge-pathnames* *wild-asd* directory)))

(defun index-files (files)
  (let ((index (make-hash-table :test 'equal)))
    (dolist (file files index) (ensure-gethash (pathname-name file) index file))))

(defun definition-in-places (name places)
  (loop for place in places
          thereis (file-exists-p (cond ((eq (getf (rest place) :manager) :quicklisp)
                                        (quicklisp-definition name (first place)))
                                       ((or (rest place) (wild-pathname-p (first place)))
                                        (gethash name (place-index place)))
                                       (t (make-pathname :name name :type "asd" :defaults (first place)))))))

(defun passed-over-places ()
  (loop for place in (registry-places)
        when (getf (rest place) :recurse)
          append (loop for directory in (gethash :passed-over (place-index place))
                       collect (list directory :recurse t
                                               :exclude (ldiff (getf (rest place) :exclude) *last-resort-directories*)))))

(defun sysdef-central-registry-search (name)
  (definition-in-places (primary-system-name name) (central-places)))

(defun sysdef-source-registry-search (name)
  "The file that defines the system NAME. Before giving up, it looks for files that are newer than the indexes."
  (let ((name (primary-system-name name))
        (indexed (plusp (hash-table-count *tree-indexes*))))
    (flet ((look () (or (definition-in-places name (registry-places)) (definition-in-places name (passed-over-places)))))
      (or (and *source-registry* (file-exists-p (gethash name *source-registry*)))
          (look)
          (and indexed (clrhash *tree-indexes*) (look))))))

(defun compute-source-registry (&optional (parameter *source-registry-parameter*) (registry *source-registry*))
  "Adds to the table REGISTRY the definitions of all the places."
  (dolist (place (if (eq parameter *source-registry-parameter*) (registry-places) (flatten-source-registry parameter)))
    (maphash (lambda (name file) (when (stringp name) (ensure-gethash name registry file))) (place-index place)))
  (values))

(defun source-registry-initialized-p ()
  (and *source-registry* t))

(defun clear-source-registry ()
  (setf *source-registry-parameter* nil *source-registry* nil *places* nil)
  (clrhash *tree-indexes*)
  (values))

(register-clear-configuration-hook 'clear-source-registry)

(defun initialize-source-registry (&optional (parameter *source-registry-parameter*))
  (let ((places (flatten-source-registry parameter)))
    (clear-source-registry)
    (setf *source-registry-parameter* parameter
          *places* (cons (list (environment-source-registry) (getcwd)) places)
          *source-registry* (make-hash-table :test 'equal))
    (compute-source-registry)))

(defun ensure-source-registry (&optional parameter)
  (unless *source-registry* (initialize-source-registry parameter))
  (values))
