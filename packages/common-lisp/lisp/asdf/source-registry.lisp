;;;; Where system definitions are looked for. A place is (:DIRECTORY pathname) or (:TREE pathname excluded-names).
(in-package :asdf)

(defvar *central-registry* '()
  "Directories that hold system definitions, or forms that give such directories.")

(defvar *configuration* nil
  "What INITIALIZE-SOURCE-REGISTRY was given, which comes before CL_SOURCE_REGISTRY.")

(defvar *tree-indexes* (make-hash-table :test 'equal)
  "For each tree that has been searched, a table from the names of its definitions to their files.")

(defparameter *excluded-directories* '(".git" ".hg" ".svn" ".bzr" ".pc" "_darcs" "CVS" "debian" "node_modules"))

(defun directory-at (path)
  (merge-pathnames* (parse-native-namestring path :ensure-directory t) (getcwd)))

(defun tree (directory)
  (list :tree directory *excluded-directories*))

(defun resolve-location (location here)
  "The directory that a location of the configuration language stands for."
  (flet ((relative (part) (if (stringp part) (parse-native-namestring part :ensure-directory t) part)))
    (typecase location
      ((or string pathname) (merge-pathnames* (ensure-directory-pathname (relative location)) here))
      ((eql :home) (user-homedir-pathname))
      ((eql :here) here)
      ((eql :root) #p"/")
      (cons (reduce (lambda (base part) (resolve-location part base)) location :initial-value here))
      (t (definition-error "~S is not a location that a source registry can hold." location)))))

(defun directive-places (directives here)
  "The places that DIRECTIVES name. :STOP among them says that the default places are not wanted."
  (let ((excluded *excluded-directories*))
    (loop for directive in directives
          for (kind . arguments) = (ensure-list directive)
          append (case kind
                   ((:directory :tree)
                    (and (first arguments) (list (list kind (resolve-location (first arguments) here) excluded))))
                   (:exclude (setf excluded arguments) '())
                   (:also-exclude (appendf excluded arguments) '())
                   (:include (configuration-places (merge-pathnames (first arguments) here)))
                   (:ignore-inherited-configuration (list :stop))
                   (:default-registry (default-places))
                   ((:inherit-configuration :ignore-invalid-entries) '())
                   (t (definition-error "~S is not a directive of a source registry." directive))))))

(defun configuration-places (configuration &optional (here (getcwd)))
  "CONFIGURATION is a (:SOURCE-REGISTRY ...) form, its text, a file or directory that holds it, or a list of paths."
  (cond ((emptyp configuration) '())
        ((typep configuration '(cons (eql :source-registry))) (directive-places (rest configuration) here))
        ((and (pathnamep configuration) (directory-pathname-p configuration))
         (loop for file in (directory-files configuration "*.conf")
               append (directive-places (with-safe-io-syntax () (read-file-forms file)) configuration)))
        ((pathnamep configuration)
         (and (file-exists-p configuration)
              (configuration-places (safe-read-file-form configuration) (pathname-directory-pathname configuration))))
        ((not (stringp configuration)) (definition-error "~S is not a source registry." configuration))
        ((eql (first-char (string-left-trim '(#\Space #\Newline) configuration)) #\()
         (configuration-places
          (handler-case (safe-read-from-string configuration)
            (error () (definition-error "The source registry ~S cannot be read as a form." configuration)))))
        (t (loop for path in (split-string configuration :separator ":")
                 if (string-suffix-p path "//") collect (tree (directory-at (subseq path 0 (1- (length path)))))
                 else unless (emptyp path) collect (list :directory (directory-at path))))))

(defun default-places ()
  (flet ((at-home (path) (subpathname (user-homedir-pathname) path)))
    (append (list (tree (at-home "common-lisp/")))
            (loop for root in '("quicklisp/" ".quicklisp/")
                  when (or (string= root "quicklisp/") (directory-exists-p (at-home root)))
                    collect (tree (at-home (strcat root "local-projects/")))
                    and collect (tree (at-home (strcat root "dists/"))))
            (loop for data in (cons (xdg-data-home "common-lisp/") (xdg-data-dirs "common-lisp/"))
                  collect (list :directory (subpathname data "systems/"))
                  collect (tree (subpathname data "source/"))))))

(defun search-places ()
  (let ((configured (append (configuration-places *configuration*)
                            (configuration-places (getenv "CL_SOURCE_REGISTRY")))))
    (remove-duplicates
     (remove :stop (append (list (list :directory (getcwd)))
                           configured
                           (loop for entry in *central-registry*
                                 for directory = (eval entry)
                                 when directory collect (list :directory (ensure-directory-pathname directory)))
                           (unless (member :stop configured)
                             (append (configuration-places (xdg-config-home "common-lisp/source-registry.conf"))
                                     (configuration-places (xdg-config-home "common-lisp/source-registry.conf.d/"))
                                     (default-places)))))
     :test #'equal :from-end t)))

(defun describe-place (place)
  (format nil "~A~:[~; and below~]" (native-namestring (second place)) (eq (first place) :tree)))

(defun index-tree (root excluded)
  "It goes level by level, so that the definition nearest to the root wins, and visits a linked directory once."
  (let ((index (make-hash-table :test 'equal))
        (seen (make-hash-table :test 'equal)))
    (flet ((visit (directory)
             (unless (shiftf (gethash (native-namestring (truename* directory)) seen) t)
               (dolist (file (directory-files directory "*.asd"))
                 (ensure-gethash (pathname-name file) index file))
               (remove-if (lambda (child) (member (first (last (pathname-directory child))) excluded :test #'equal))
                          (subdirectories directory)))))
      (loop for level = (list root) then (mapcan #'visit level) while level))
    index))

(defun definition-in-place (name place)
  (destructuring-bind (kind directory &optional excluded) place
    (file-exists-p (if (eq kind :directory)
                       (make-pathname :name name :type "asd" :defaults directory)
                       (gethash name (ensure-gethash place *tree-indexes* (list #'index-tree directory excluded)))))))

(defun search-source-registry (name)
  "The file that defines the system NAME. Before giving up, it looks for files that are newer than the indexes."
  (flet ((look () (some (lambda (place) (definition-in-place (primary-system-name name) place)) (search-places))))
    (let ((indexed (plusp (hash-table-count *tree-indexes*))))
      (or (look) (and indexed (clrhash *tree-indexes*) (look))))))

(defun initialize-source-registry (&optional configuration)
  (configuration-places configuration)
  (setf *configuration* configuration)
  (clrhash *tree-indexes*)
  (values))

(defun ensure-source-registry (&optional configuration)
  (when (and configuration (not *configuration*)) (initialize-source-registry configuration))
  (values))

(defun clear-source-registry () (initialize-source-registry))
(defun clear-configuration () (clear-source-registry))
