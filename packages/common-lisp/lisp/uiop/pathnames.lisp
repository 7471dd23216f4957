;;;; Pathnames as values. Nothing here looks at a file.
(in-package :uiop)

(defvar *nil-pathname* #p"")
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

(defun pathname-parent-directory-pathname (designator)
  (and designator
       (let ((directory (or (pathname-directory designator) '(:relative))))
         (make-pathname :directory (cond ((stringp (first (last directory))) (butlast directory))
                                         ((equal directory '(:absolute)) directory)
                                         (t (append directory '(:back))))
                        :defaults (pathname-directory-pathname designator)))))

(defun ensure-directory-pathname (designator &optional (on-error 'error))
  "Takes the file part of a pathname as the name of one more directory."
  (let ((pathname (pathname designator)))
    (cond ((wild-pathname-p pathname) (call-function on-error "The wild pathname ~S names no one directory." pathname))
          ((directory-pathname-p pathname) pathname)
          (t (situ:parse-native-namestring (strcat (native-namestring pathname) "/"))))))

(defun parse-native-namestring (string &key ensure-directory &allow-other-keys)
  (and string
       (let ((pathname (situ:parse-native-namestring string)))
         (if ensure-directory (ensure-directory-pathname pathname) pathname))))

(defun split-name-type (file-name)
  (let ((dot (position #\. file-name :from-end t)))
    (if (and dot (plusp dot))
        (values (subseq file-name 0 dot) (subseq file-name (1+ dot)))
        (values file-name nil))))

(defun parse-unix-namestring (name &key type ensure-directory (dot-dot :back) &allow-other-keys)
  "Parses a path with slashes and no wildcards. A string for TYPE is added to it; :DIRECTORY makes it a directory."
  (if (typep name '(or null pathname))
      name
      (let* ((text (if (symbolp name) (string-downcase name) name))
             (parts (split-string text :separator "/"))
             (file (first (last parts)))
             (directory-p (or ensure-directory (eq type :directory) (member file '(nil "" "." "..") :test #'equal)))
             (levels (loop for part in (if directory-p parts (butlast parts))
                           unless (member part '("" ".") :test #'string=)
                             collect (if (string= part "..") dot-dot part))))
        (multiple-value-bind (name type)
            (cond (directory-p (values nil nil))
                  (type (values file type))
                  (t (split-name-type file)))
          (make-pathname :directory (cond ((eql (first-char text) #\/) (cons :absolute levels))
                                          (levels (cons :relative levels)))
                         :name name :type type :defaults *nil-pathname*)))))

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

(defun pathname-root (pathname)
  (make-pathname :directory '(:absolute) :defaults (pathname-directory-pathname pathname)))

(defun relativize-pathname-directory (pathname)
  (make-pathname :directory (cons :relative (rest (pathname-directory pathname))) :defaults pathname))

(defun add-pathname-suffix (pathname suffix &rest components)
  (apply #'make-pathname :name (strcat (pathname-name pathname) suffix) :defaults pathname components))

(defun directory-separator-for-host (&optional pathname)
  (declare (ignore pathname))
  #\/)

(defun inter-directory-separator () #\:)

(defun split-native-pathnames-string (string &rest options)
  (loop for path in (split-string string :separator (list (inter-directory-separator)))
        collect (and (not (emptyp path)) (apply #'parse-native-namestring path options))))
