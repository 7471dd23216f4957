;;;; Whether a system is read as Situ or as SBCL.
;;;;
;;;; The systems of one .asd file are a family, and share a reading, since that file too has conditionals. A family has
;;;; a list of readings to try. When its build fails and there is another, the failure is thrown to the nearest
;;;; WITH-RETRIES, which undoes the attempt and starts again. The reading that worked is remembered in the cache.
(in-package :asdf)

(defparameter *portability-layers*
  '("atomics" "bordeaux-threads" "cl-environments" "cl-fad" "closer-mop" "float-features" "introspect-environment"
    "metatilities-base" "trivial-arguments" "trivial-cltl2" "trivial-features" "trivial-garbage" "trivial-gray-streams"
    "trivial-macroexpand-all" "trivial-package-local-nicknames" "trivial-package-locks")
  "These are read as SBCL at once. Some of them build on any Lisp, and then do nothing.")

(defparameter *stand-in-systems* '(("trivial-gray-streams" . "2.0") ("trivial-features" . "1.0") ("closer-mop" . "1.0.0"))
  "The modules of Situ that take the place of a library that is missing or cannot be built, with their versions.")

(defstruct (family (:copier nil) (:predicate nil))
  file
  readings                              ; :SITU, :SBCL or :STAND-IN; the first is in force
  preferred                             ; what the program was being read as, when it asked for the family
  reason                                ; why the reading in force is not the preferred one
  failure                               ; what was wrong with the last attempt in this image
  announced
  checkpoint)

(defvar *families* (make-hash-table :test 'equal)
  "By the native name of the .asd file.")

(defvar *preferred-reading* nil
  "While a system is read in its own way, the way in which the program around it is.")

(defvar *goal* nil
  "The primary name of the system that the program itself has asked for.")

(defvar *announcing-readings* nil
  "Whether to tell of a reading even if nothing has to be compiled.")

(defvar *retrying* nil)

(defvar *withheld-diagnostics* nil
  "What the compiler said of the last file, in an attempt that was given up.")

(defun preferred-reading ()
  (or *preferred-reading* (if (member :sbcl *features*) :sbcl :situ)))

(defun memory-file (file)
  (apply-output-translations (make-pathname :type "reading" :defaults file)))

(defun memory-text (file preferred reading)
  (situ-system::%digest (list (situ-system::%build-identity) (or (situ-system::%file-digest file) "")
                              (string preferred) (string reading))))

(defun own-project-p (file)
  "The user wants to hear of a fault in the project at hand, and not to have it worked around."
  (and (equal (pathname-name file) *goal*) (pathname-equal (pathname-directory-pathname file) (getcwd))))

(defun new-family (file)
  (let* ((name (pathname-name file))
         (preferred (preferred-reading))
         (layer-p (member name *portability-layers* :test #'string=))
         (readings (cond ((assoc name *stand-in-systems* :test #'string=) '(:sbcl :stand-in))
                         ((own-project-p file) (list (if layer-p :sbcl preferred)))
                         ((or layer-p (eq preferred :sbcl)) '(:sbcl :situ))
                         (t '(:situ :sbcl))))
         (remembered (and (rest readings) (file-exists-p (memory-file file))
                          (equal (read-file-string (memory-file file) :external-format :latin-1)
                                 (memory-text file preferred (second readings))))))
    (make-family :file file :preferred preferred :readings (if remembered (reverse readings) readings)
                 :reason (cond (remembered :failed) (layer-p :layer)))))

(defun file-family (file)
  (let ((key (native-namestring file)))
    (or (gethash key *families*) (setf (gethash key *families*) (new-family file)))))

(defun component-family (component)
  (let ((file (definition-file (component-system component))))
    (and file (gethash (native-namestring file) *families*))))

(defun family-reading (family)
  (if family (first (family-readings family)) :situ))

(defun component-reading (component)
  (let ((family (component-family component)))
    (if family (family-reading family) (preferred-reading))))

(defun call-reading (family function)
  "Calls FUNCTION with the features that FAMILY is to see. A system that no file defines has none."
  (let ((*preferred-reading* (preferred-reading)))
    (situ:call-as (cond ((null family) *preferred-reading*) ((eq (family-reading family) :sbcl) :sbcl) (t :situ))
                  function)))

(defun call-attempting (family function)
  "Like CALL-READING, but an error has the family's next reading tried, if that could make a difference."
  (if (and *retrying* family (rest (family-readings family)))
      (handler-bind ((error (lambda (condition)
                              (when (worth-retrying-p family) (throw 'failed-attempt (values family condition))))))
        (call-reading family function))
      (call-reading family function)))

(defun call-with-retries (function)
  (loop (multiple-value-call #'abandon-attempt
          (catch 'failed-attempt
            (return (let ((*retrying* t))
                      (handler-bind ((error #'recall-failures)) (funcall function))))))))

(defmacro with-retries (&body body)
  `(call-with-retries (lambda () ,@body)))

(defun recall-failures (condition)
  "When a second attempt fails too, the first may be the one that tells more."
  (loop for family being the hash-values of *families*
        when (family-failure family) do (report-first-failure family condition)))

(defun announce-reading (family)
  (when (and family (family-reason family) (not (shiftf (family-announced family) t)))
    (describe-reading family)))

(defun remember-reading (family)
  "For when a system of FAMILY has been built."
  (when (and family (family-failure family))
    (announce-reading family)
    (setf (family-failure family) nil)
    (let ((file (family-file family)))
      (with-output-file (stream (ensure-directories-exist (memory-file file)) :if-exists :supersede)
        (write-string (memory-text file (family-preferred family) (family-reading family)) stream)))))

;;; What it takes to undo an attempt. Nearly all that a library defines hangs on its own symbols, so it is enough to
;;; take those away.
(defstruct (checkpoint (:copier nil) (:predicate nil))
  (packages (list-all-packages))
  (features (copy-list *features*))
  (modules (copy-list *modules*))
  (readtable (copy-readtable))
  (user-symbols (user-symbols))
  actions)

(defvar *performed-actions* '()
  "Pairs of an operation and a component, the latest first.")

(defun user-symbols ()
  "Those of COMMON-LISP-USER, in which a file without IN-PACKAGE makes its definitions, each with whether it is bound."
  (loop for symbol being the present-symbols of :common-lisp-user collect (cons symbol (boundp symbol))))

(defun ensure-checkpoint (family)
  (when (and family (rest (family-readings family)) (not (family-checkpoint family)))
    (setf (family-checkpoint family) (make-checkpoint :actions *performed-actions*))))

(defun drop-checkpoints ()
  "For when the program gets control back, and so may come to rely on what has been loaded."
  (setf *performed-actions* '())
  (loop for family being the hash-values of *families* do (setf (family-checkpoint family) nil)))

(defun call-withholding-diagnostics (family function)
  "What the compiler says in an attempt that is given up is of no use, so it is shown only once the outcome is known."
  (if (and family (rest (family-readings family)))
      (let ((held (make-string-output-stream)) (errors *error-output*))
        (flet ((release () (write-string (get-output-stream-string held) errors)))
          (handler-bind ((error (lambda (condition)
                                  (declare (ignore condition))
                                  (if (worth-retrying-p family)
                                      (setf *withheld-diagnostics* (get-output-stream-string held))
                                      (release)))))
            (let ((*error-output* held)) (unwind-protect (funcall function) (release))))))
      (funcall function)))
