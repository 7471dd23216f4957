;;;; ENSURE-PATHNAME, and the operations on pathnames that building a system does not need.
(in-package :uiop)

(defmacro with-enough-pathname ((variable &key (pathname variable) (defaults '*default-pathname-defaults*)) &body body)
  `(call-with-enough-pathname ,pathname ,defaults (lambda (,variable) ,@body)))

(defun ensure-pathname (designator &key on-error defaults type dot-dot namestring empty-is-nil want-pathname
                                     want-logical want-physical ensure-physical want-relative want-absolute
                                     ensure-absolute ensure-subpath want-non-wild want-wild wilden want-file
                                     want-directory ensure-directory want-existing ensure-directories-exist truename
                                     resolve-symlinks truenamize &allow-other-keys)
  "Makes a pathname of DESIGNATOR. Each ENSURE- argument changes it, and each WANT- argument checks it."
  (let ((pathname (cond ((and empty-is-nil (equal designator "")) nil)
                        ((and (stringp designator) (not (member namestring '(nil :unix))))
                         (call-function (case namestring
                                          (:lisp 'parse-namestring)
                                          (:native 'parse-native-namestring)
                                          (t namestring))
                                        designator))
                        (t (parse-unix-namestring designator :type type :dot-dot dot-dot
                                                             :ensure-directory ensure-directory)))))
    (flet ((check (wanted test description)
             (when (and wanted (not (funcall test pathname)))
               (let ((complaint (list "The pathname ~S does not pass ~S: it is not ~?."
                                      designator 'ensure-pathname description '())))
                 (case wanted
                   (ignore (return-from ensure-pathname nil))
                   (cerror (apply #'cerror "Use the pathname all the same." complaint))
                   (t (return-from ensure-pathname (apply #'call-function (or on-error 'error) complaint)))))))
           (change (wanted function)
             (when wanted (setf pathname (funcall function pathname))))
           (base () (if (stringp defaults) (pathname defaults) (call-function defaults))))
      (check want-pathname #'identity "a pathname")
      (when pathname
        (check want-logical #'logical-pathname-p "logical")
        (check want-physical #'physical-pathname-p "physical")
        (change ensure-physical #'physicalize-pathname)
        (check want-relative #'relative-pathname-p "relative")
        (check want-absolute #'absolute-pathname-p "absolute")
        (change ensure-absolute
                (lambda (pathname) (or (absolute-pathname-p pathname) (merge-pathnames* pathname (base)))))
        (check ensure-absolute #'absolute-pathname-p "absolute, even with the defaults")
        (check ensure-subpath (lambda (pathname) (subpathp pathname (base))) "below the defaults")
        (check want-file #'file-pathname-p "that of a file")
        (check want-directory #'directory-pathname-p "that of a directory")
        (change ensure-directory #'ensure-directory-pathname)
        (check want-non-wild (complement #'wild-pathname-p) "free of wildcards")
        (check want-wild #'wild-pathname-p "wild")
        (change (and wilden (not (wild-pathname-p pathname))) #'wilden)
        (check want-existing #'truename* "that of an existing file")
        (when ensure-directories-exist (ensure-directories-exist pathname))
        (check truename #'truename* "that of an existing file")
        (change (or truename resolve-symlinks truenamize) #'truenamize)
        pathname))))

(defun pathname-parent-directory-pathname (designator)
  (and designator
       (let ((directory (or (pathname-directory designator) '(:relative))))
         (make-pathname :directory (cond ((stringp (first (last directory))) (butlast directory))
                                         ((equal directory '(:absolute)) directory)
                                         (t (append directory '(:back))))
                        :defaults (pathname-directory-pathname designator)))))

(defun pathname-root (pathname)
  (make-pathname :directory '(:absolute) :defaults (pathname-directory-pathname pathname)))

(defun relativize-pathname-directory (pathname)
  (make-pathname :directory (cons :relative (rest (pathname-directory pathname))) :defaults pathname))

(defun add-pathname-suffix (pathname suffix &rest components)
  (apply #'make-pathname :name (strcat (pathname-name pathname) suffix) :defaults pathname components))

(defun directory-separator-for-host (&optional pathname)
  (declare (ignore pathname))
  #\/)

(defun split-native-pathnames-string (string &rest options)
  (loop for path in (split-string string :separator (list (inter-directory-separator)))
        collect (and (not (emptyp path)) (apply #'parse-native-namestring path options))))

(defun call-with-enough-pathname (designator base function)
  (let ((*default-pathname-defaults* (or base *default-pathname-defaults*)))
    (funcall function (enough-pathname designator base))))

(defun make-pathname* (&rest components)
  (apply #'make-pathname components))

(defun coerce-pathname (name &key type defaults)
  (parse-unix-namestring name :type type :defaults defaults))

(defun physicalize-pathname (designator)
  (and designator (translate-logical-pathname designator)))

(defun pathname-host-pathname (pathname)
  (make-pathname :directory nil :device nil :defaults (pathname-directory-pathname pathname)))

;;; A physical pathname has no host or device that a directory would have to stand for.
(defun directorize-pathname-host-device (pathname)
  (physicalize-pathname pathname))

(defun normalize-pathname-directory-component (directory)
  (etypecase directory
    (string (list :absolute directory))
    ((or null (cons (member :absolute :relative))) directory)))

(defun denormalize-pathname-directory-component (directory)
  directory)

(defun relativize-directory-component (directory)
  (and directory (cons :relative (rest (normalize-pathname-directory-component directory)))))

(defun merge-pathname-directory-components (specified defaults)
  (flet ((pathname-at (directory)
           (make-pathname :directory (normalize-pathname-directory-component directory) :defaults *nil-pathname*)))
    (pathname-directory (merge-pathnames (pathname-at specified) (pathname-at defaults)))))

(defun make-pathname-component-logical (component)
  (typecase component
    (string (string-upcase component))
    (cons (mapcar #'make-pathname-component-logical component))
    (t (and (not (eq component :unspecific)) component))))

(defun make-pathname-logical (pathname host)
  (flet ((part (reader) (make-pathname-component-logical (funcall reader pathname))))
    (make-pathname :host host :directory (part #'pathname-directory) :name (part #'pathname-name)
                   :type (part #'pathname-type) :version (part #'pathname-version))))

(defun filter-logical-directory-results (directory entries merger)
  (if (logical-pathname-p directory)
      (remove-duplicates (loop for entry in entries
                               for logical = (if (logical-pathname-p entry) entry (ignore-errors (funcall merger entry)))
                               when (and logical (equal (truename* logical) (truename* entry))) collect logical)
                         :test #'pathname-equal)
      entries))

(defun translate-pathname* (pathname pattern destination &optional root source)
  "DESTINATION is a pathname, a function of PATHNAME and PATTERN, or T to leave PATHNAME as it is."
  (declare (ignore source))
  (etypecase destination
    ((eql t) pathname)
    (function (funcall destination pathname pattern))
    (pathname (translate-pathname pathname pattern
                                  (or (absolute-pathname-p destination) (merge-pathnames* destination root))))))

;;; Situ's own modules are not files that a program could name.
(defun lisp-implementation-directory (&key truename)
  (declare (ignore truename))
  nil)

(defun lisp-implementation-pathname-p (pathname)
  (declare (ignore pathname))
  nil)
