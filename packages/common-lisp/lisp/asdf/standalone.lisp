;;;; A system, all that it depends on, and the modules of Situ that those use, as one compiled file. An embedded image
;;;; has no modules of its own, so it finds them there.
(in-package :asdf)

(defun module-family (name)
  (subseq name 0 (position #\/ name)))

(defun modules-needed (contents required)
  "The files of the modules that a build has loaded. Those of ASDF and UIOP count only if the compiled files, whose
CONTENTS are given, have their symbols, or if they are among the names REQUIRED."
  (let* ((all (sort (union (situ-system::%loaded-modules) uiop::*autoloaded-parts* :test #'string=) #'string<))
         (others (remove-if (lambda (name) (member (module-family name) '("asdf" "uiop") :test #'string=)) all))
         (named (append required
                        (mapcan #'situ-system::%packages-needed
                                (append contents (mapcar #'situ-system::%module-contents others))))))
    (flet ((named-p (family) (member family named :key #'module-family :test #'string-equal)))
      (cond ((or (named-p "asdf") (named-p "asdf-user")) all)
            ((named-p "uiop") (remove "asdf" all :key #'module-family :test #'string=))
            (t others)))))

(defun standalone-form (action)
  "What does the loading that ACTION does, if it does any."
  (let* ((component (action-component action))
         (form (typecase component
                 (require-system `(require ,(component-name component)))
                 ((or cl-source-file compiled-file)
                  `(let ((*package* (find-package :common-lisp-user)))
                     ,(uiop::embedded-file-form (first (input-files (action-operation action) component))))))))
    (if (and form (eq (component-reading component) :sbcl)) `(situ:call-as :sbcl (lambda () ,form)) form)))

(defun write-combined-file (loads output)
  (uiop::compile-forms (remove nil (mapcar #'standalone-form loads)) output))

(defun write-standalone-file (plan output)
  "PLAN is that of a LOAD-OP which has been performed."
  (let* ((loads (remove-if-not (lambda (action) (typep (action-operation action) 'load-op)) plan))
         (components (mapcar #'action-component loads))
         (systems (remove-if #'component-parent components))
         (modules (modules-needed (loop for component in components
                                        when (typep component 'cl-source-file)
                                          append (mapcar #'uiop::compiled-contents (input-files 'load-op component)))
                                  (mapcar #'component-name systems))))
    (uiop::compile-forms
     `(,@(loop for name in modules collect `(situ-system::%embed-module ,name ,(situ-system::%module-contents name)))
       ,@(loop for name in '("uiop" "asdf") when (member name modules :test #'string=) collect `(require ,name))
       ;; A library may ask ASDF for its own version or folder.
       ,@(and (member "asdf" modules :test #'string=)
              (loop for system in systems
                    collect `(register-preloaded-system ,(component-name system) :version ,(component-version system))))
       ,@(remove nil (mapcar #'standalone-form loads)))
     output)))
