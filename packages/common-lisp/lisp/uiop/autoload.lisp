;;;; Parts of a module that are loaded when they are first used, so that a build does not pay for them.
;;;;
;;;; Until then each function and macro of the part has a stand-in, and each class is deferred. What cannot wait, such
;;;; as a variable or a generic function that programs add methods to, stands in the part's ALWAYS-LOADED form.
(in-package :uiop)

(defvar *autoloaded-parts* '()
  "The names of all such parts, loaded or not.")

(defun defer-part (part functions macros classes)
  (let ((stand-ins '()) (definitions '()) (started nil))
    (flet ((load-part ()
             (unless (shiftf started t)
               ;; What the program has redefined meanwhile stays as it is.
               (let ((redefined (loop for (name . stand-in) in stand-ins
                                      when (and (fboundp name) (not (eq (fdefinition name) stand-in)))
                                        collect (cons name (fdefinition name)))))
                 (mapc #'fmakunbound functions)
                 (situ-system::%load-bundled-files part)
                 (setf definitions (mapcar (lambda (name) (cons name (fdefinition name))) functions))
                 (loop for (name . function) in redefined do (setf (fdefinition name) function))))))
      (dolist (name functions)
        (let ((name name))
          (push (cons name (setf (fdefinition name)
                                 (lambda (&rest arguments)
                                   (load-part)
                                   (apply (cdr (assoc name definitions)) arguments))))
                stand-ins)))
      (dolist (name macros)
        (let ((name name))
          (setf (macro-function name)
                (lambda (form environment)
                  (load-part)
                  (funcall (macro-function name) form environment)))))
      (situ-system::%defer-classes classes #'load-part))
    (push part *autoloaded-parts*)))

(defun defer-packages (part prefixes)
  (let ((started nil))
    (dolist (prefix prefixes)
      (situ-system::%defer-packages prefix
                                    (lambda () (unless (shiftf started t) (situ-system::%load-bundled-files part))))))
  (push part *autoloaded-parts*))

(defmacro always-loaded (&body definitions)
  "AUTOLOAD takes the DEFINITIONS from here, so they are no part of this file's code."
  `(eval-when (:compile-toplevel) ,@definitions))

(defun part-forms (part)
  (with-open-file (stream (merge-pathnames (file-namestring part) *compile-file-truename*))
    (loop for form = (read stream nil) while form collect form)))

(defun slot-readers (class-definition)
  (loop for slot in (fourth class-definition)
        when (and (consp slot) (getf (rest slot) :reader)) collect it))

(defmacro autoload (&rest parts)
  "Each part is a source file beside the one that is being compiled, and is read now for what it defines."
  (flet ((expand (part)
           (loop for form in (part-forms part)
                 for (operator name) = form
                 when (eq operator 'defun) collect name into functions
                 when (member operator '(defmacro define-modify-macro)) collect name into macros
                 when (member operator '(defclass define-condition))
                   collect name into classes and append (slot-readers form) into functions
                 when (eq operator 'always-loaded) append (rest form) into definitions
                 finally (return `((defer-part ,part ',(remove-duplicates functions) ',macros ',classes)
                                   ,@definitions)))))
    `(progn ,@(mapcan #'expand parts))))

(defmacro export-parts (part &rest prefixes)
  "Exports the public names of the DEFINE-PART forms in the file PART, which is loaded when a package is looked for whose
name has one of the PREFIXES."
  `(progn (export ',(loop for (operator nil public) in (part-forms part)
                         when (eq operator 'define-part) append (eval public))
                  ,(package-name *package*))
          (defer-packages ,part ',prefixes)))
