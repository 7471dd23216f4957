;;;; Where the outputs of a build go. Without a configuration, that is below the user's cache.
(in-package :asdf)

(defvar *output-translations-parameter* nil)

(defvar *output-translations* nil
  "NIL until it is first needed. Then it is a list that holds the table; see translation-table.lisp.")

(defparameter *default-output-translations*
  '(environment-output-translations user-output-translations-pathname user-output-translations-directory-pathname
    system-output-translations-pathname system-output-translations-directory-pathname))

(defun environment-output-translations ()
  (getenvp "ASDF_OUTPUT_TRANSLATIONS"))

(defun user-output-translations-pathname (&key (direction :input))
  (user-configuration "asdf-output-translations.conf" direction))

(defun user-output-translations-directory-pathname (&key (direction :input))
  (user-configuration "asdf-output-translations.conf.d/" direction))

(defun system-output-translations-pathname (&key (direction :input))
  (system-configuration "asdf-output-translations.conf" direction))

(defun system-output-translations-directory-pathname (&key (direction :input))
  (system-configuration "asdf-output-translations.conf.d/" direction))

(defun output-translations () (first *output-translations*))
(defun output-translations-initialized-p () (and *output-translations* t))

(defun initialize-output-translations (&optional (parameter *output-translations-parameter*))
  (let ((table (and (or parameter (some #'funcall *default-output-translations*))
                    (compute-output-translations parameter))))
    (setf *output-translations-parameter* parameter *output-translations* (list table))
    table))

(defun ensure-output-translations (&optional parameter)
  (if *output-translations* (output-translations) (initialize-output-translations parameter)))

(defun clear-output-translations ()
  (setf *output-translations* nil)
  (values))

(register-clear-configuration-hook 'clear-output-translations)

(defun disable-output-translations ()
  "Has compiled files written beside their sources."
  (initialize-output-translations '(:output-translations :disable-cache :ignore-inherited-configuration)))

(defun cache-directory ()
  (if (directory-pathname-p (and (pathnamep *user-cache*) *user-cache*)) *user-cache* (resolve-location :user-cache)))

(defun cached-pathname (pathname)
  (let ((cache (cache-directory)))
    (if (subpathp pathname cache)
        pathname
        (make-pathname :directory (append (pathname-directory cache)
                                          (substitute "_up_" :up (rest (pathname-directory pathname))))
                       :defaults pathname))))

(defun apply-output-translations (designator)
  "The place for an output that would otherwise be written to DESIGNATOR."
  (let ((pathname (merge-pathnames* (translate-logical-pathname designator) (get-pathname-defaults)))
        (table (ensure-output-translations)))
    (or (and table (translate-by-table pathname table)) (cached-pathname pathname))))

(setf *output-translation-function* 'apply-output-translations)
