;;;; Finding, listing and removing files.
(in-package :uiop)

(defvar *resolve-symlinks* t)

(defun getcwd ()
  (situ:parse-native-namestring (situ-system::%current-directory)))

(defun chdir (directory)
  (with-pathname-defaults () (situ-system::%change-directory (native-namestring (absolute directory))))
  0)

(defun get-pathname-defaults (&optional (defaults *default-pathname-defaults*))
  (or (absolute-pathname-p defaults) (merge-pathnames* defaults (getcwd))))

(defun absolute (designator)
  (merge-pathnames* (pathname designator) (get-pathname-defaults)))

(defun truename* (designator)
  (and designator (handler-case (probe-file designator) (file-error () nil))))

(defun truenamize (designator)
  "The truename, as far as the directories of DESIGNATOR exist."
  (and designator
       (or (truename* designator)
           (let* ((pathname (translate-logical-pathname (absolute designator)))
                  (levels (pathname-directory pathname)))
             (loop for depth from (length levels) above 0
                   for known = (make-pathname :directory (subseq levels 0 depth))
                   for real = (and (not (wild-pathname-p known)) (truename* known))
                   when (directory-pathname-p real)
                     return (make-pathname :directory (append (pathname-directory real) (nthcdr depth levels))
                                           :defaults pathname)
                   finally (return pathname))))))

(defun resolve-symlinks (designator)
  (truenamize designator))

(defun resolve-symlinks* (designator)
  (if *resolve-symlinks* (resolve-symlinks designator) designator))

(defun probe-file* (designator &key truename)
  (let ((found (truename* designator)))
    (and found (if truename found (absolute designator)))))

(defun file-exists-p (designator)
  (and (file-pathname-p (truename* designator)) (absolute designator)))

(defun directory-exists-p (designator)
  (and (directory-pathname-p (truename* designator)) (ensure-directory-pathname (absolute designator))))

(defun safe-file-write-date (designator)
  (and (truename* designator) (file-write-date designator)))

(defun call-with-current-directory (directory function)
  (if directory
      (let ((before (getcwd))
            (*default-pathname-defaults* (truename (ensure-directory-pathname directory))))
        (chdir *default-pathname-defaults*)
        (unwind-protect (funcall function) (when (truename* before) (chdir before))))
      (funcall function)))

(defmacro with-current-directory ((&optional directory) &body body)
  `(call-with-current-directory ,directory (lambda () ,@body)))

(defun directory* (pattern &key &allow-other-keys)
  (directory pattern :resolve-symlinks nil))

(defun directory-files (directory &optional (pattern *wild-file*))
  (remove-if-not #'file-pathname-p (directory* (merge-pathnames* pattern (ensure-directory-pathname directory)))))

(defun subdirectories (directory)
  (directory* (merge-pathnames* *wild-directory* (ensure-directory-pathname directory))))

(defun collect-sub*directories (directory collectp recursep collector)
  (when (call-function collectp directory)
    (call-function collector directory)
    (dolist (child (subdirectories directory))
      (when (call-function recursep child) (collect-sub*directories child collectp recursep collector)))))

(defun ensure-all-directories-exist (pathnames)
  (dolist (pathname pathnames) (when pathname (ensure-directories-exist pathname))))

(defun delete-file-if-exists (designator)
  (and (truename* designator) (delete-file designator)))

(defun rename-file-overwriting-target (source target)
  (rename-file source (merge-pathnames (absolute target) (make-pathname :type :unspecific))))

(defun delete-empty-directory (directory)
  (delete-file (ensure-directory-pathname directory)))

(defun delete-directory-tree (directory &key validate (if-does-not-exist :error))
  "Removes a directory with all that it holds, if the function VALIDATE agrees. Links are removed, not followed."
  (unless (and (physical-pathname-p directory) (directory-pathname-p directory) (call-function validate directory))
    (error "~S is not removed: it must be the pathname of a directory, and :VALIDATE must accept it." directory))
  (cond ((directory-exists-p directory) (situ-system::%delete-tree directory))
        ((eq if-does-not-exist :error) (error "There is no directory ~A to remove." directory))))
