;;;; Pathnames as values. Nothing here looks at a file.
(in-package :uiop)

(defvar *nil-pathname* #p"")
(defvar *unspecific-pathname-type* nil)
(defvar *output-translation-function* 'identity)
(defvar *wild* :wild)
(defvar *wild-file* (make-pathname :name :wild :type :wild))
(defvar *wild-file-for-directory* *wild-file*)
(defvar *wild-directory* (make-pathname :directory '(:relative :wild)))
(defvar *wild-inferiors* (make-pathname :directory '(:relative :wild-inferiors)))
(defvar *wild-path* (merge-pathnames *wild-file* *wild-inferiors*))

(defun nil-pathname (&optional defaults)
  (declare (ignore defaults))
  *nil-pathname*)

(defmacro with-pathname-defaults ((&optional defaults) &body body)
  `(let ((*default-pathname-defaults* (or ,defaults *nil-pathname*))) ,@body))

(defun native-namestring (pathname)
  (and pathname (situ:native-namestring pathname)))

(defun unix-namestring (pathname)
  (if (stringp pathname) pathname (native-namestring pathname)))

(defun pathname-of-kind (designator kind)
  (and (typep designator '(or string pathname))
       (eq (or (first (pathname-directory designator)) :relative) kind)
       (pathname designator)))

(defun absolute-pathname-p (designator) (pathname-of-kind designator :absolute))
(defun relative-pathname-p (designator) (pathname-of-kind designator :relative))
(defun logical-pathname-p (object) (typep object 'logical-pathname))
(defun physical-pathname-p (object) (and (pathnamep object) (not (logical-pathname-p object))))

(defun filledp (component)
  (not (member component '(nil :unspecific "") :test #'equal)))

(defun file-pathname-p (designator)
  (and designator (or (filledp (pathname-name designator)) (filledp (pathname-type designator))) (pathname designator)))

(defun directory-pathname-p (designator)
  (and designator (not (file-pathname-p designator)) (not (wild-pathname-p designator))))

(defun hidden-pathname-p (designator)
  (and designator (eql (first-char (pathname-name designator)) #\.)))

(defun pathname-equal (first second)
  (equal (and first (namestring first)) (and second (namestring second))))

(defun pathname-directory-pathname (designator)
  (and designator (make-pathname :name nil :type nil :version nil :defaults designator)))

(defun ensure-directory-pathname (designator &optional (on-error 'error))
  "Takes the file part of a pathname as the name of one more directory."
  (let ((pathname (pathname designator)))
    (cond ((wild-pathname-p pathname) (call-function on-error "The wild pathname ~S names no one directory." pathname))
          ((directory-pathname-p pathname) pathname)
          (t (situ:parse-native-namestring (strcat (native-namestring pathname) "/"))))))

(defun constrained (pathname constraints handled)
  "Gives PATHNAME to ENSURE-PATHNAME, if there are other CONSTRAINTS than those that have been HANDLED."
  (let ((others (remove-plist-keys handled constraints)))
    (if others (apply #'ensure-pathname pathname others) pathname)))

(defun parse-native-namestring (string &rest constraints &key ensure-directory &allow-other-keys)
  (let ((pathname (and string (situ:parse-native-namestring string))))
    (constrained (if (and pathname ensure-directory) (ensure-directory-pathname pathname) pathname)
                 constraints '(:ensure-directory))))

(defun split-name-type (file-name)
  (let ((dot (position #\. file-name :from-end t)))
    (if (and dot (plusp dot))
        (values (subseq file-name 0 dot) (subseq file-name (1+ dot)))
        (values file-name nil))))

(defun split-unix-namestring-directory-components (text &key ensure-directory dot-dot)
  "Returns :ABSOLUTE or :RELATIVE, the directories, the file's name or NIL, and whether TEXT is only such a name."
  (let* ((parts (split-string text :separator "/"))
         (file (first (last parts)))
         (directory-p (or ensure-directory (member file '(nil "" "." "..") :test #'equal))))
    (values (if (eql (first-char text) #\/) :absolute :relative)
            (loop for part in (if directory-p parts (butlast parts))
                  unless (member part '("" ".") :test #'string=)
                    collect (if (string= part "..") (or dot-dot :back) part))
            (and (not directory-p) file)
            (not (or directory-p (rest parts))))))

(defun parse-unix-namestring (name &rest constraints &key type ensure-directory dot-dot &allow-other-keys)
  "Parses a path with slashes and no wildcards. A string for TYPE is added to it; :DIRECTORY makes it a directory."
  (if (typep name '(or null pathname))
      name
      (multiple-value-bind (kind levels file)
          (split-unix-namestring-directory-components (if (symbolp name) (string-downcase name) name)
                                                      :ensure-directory (or ensure-directory (eq type :directory))
                                                      :dot-dot dot-dot)
        (multiple-value-bind (name type) (cond ((null file) nil) (type (values file type)) (t (split-name-type file)))
          (constrained (make-pathname :directory (and (or levels (eq kind :absolute)) (cons kind levels))
                                      :name name :type type :defaults *nil-pathname*)
                       constraints '(:type :ensure-directory :dot-dot :defaults))))))

(defun merge-pathnames* (specified &optional (defaults *default-pathname-defaults*))
  (if (and specified defaults) (merge-pathnames specified defaults nil) (or specified defaults)))

(defun subpathname (base path &key type)
  "The pathname of PATH, which is in Unix syntax, from the directory of BASE."
  (merge-pathnames* (parse-unix-namestring path :type type) (pathname-directory-pathname base)))

(defun subpathname* (base path &key type)
  (and base (subpathname (ensure-directory-pathname base) path :type type)))

(defun subpathp (pathname base)
  "If PATHNAME is below the directory BASE, the path from there to it."
  (and (pathnamep pathname) (absolute-pathname-p pathname) (absolute-pathname-p base) (directory-pathname-p base)
       (let ((levels (pathname-directory pathname))
             (depth (length (pathname-directory base))))
         (and (member (mismatch (pathname-directory base) levels :test #'equal) (list nil depth))
              (make-pathname :directory (and (nthcdr depth levels) (cons :relative (nthcdr depth levels)))
                             :defaults pathname)))))

(defun enough-pathname (designator base)
  (let ((pathname (and designator (pathname designator))))
    (or (subpathp pathname base) pathname)))

(defun ensure-absolute-pathname (designator &optional defaults (on-error 'error))
  (and designator
       (or (absolute-pathname-p designator)
           (absolute-pathname-p (merge-pathnames* designator (if (stringp defaults) defaults (call-function defaults))))
           (call-function on-error "~S is not an absolute pathname." designator))))

(defun wilden (directory)
  (merge-pathnames* *wild-path* directory))
