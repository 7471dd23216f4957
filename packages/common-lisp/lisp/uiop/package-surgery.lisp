;;;; Changing packages that are in use, and describing them as data.
(in-package :uiop)

(defun import* (symbol package) (import (list symbol) (find-package* package)))
(defun shadowing-import* (symbol package) (shadowing-import (list symbol) (find-package* package)))
(defun shadow* (name package) (shadow (list (string name)) (find-package* package)))
(defun export* (name package) (export (list (intern* name package)) package))
(defun make-symbol* (name) (if (symbolp name) (copy-symbol name) (make-symbol name)))

(defun unintern* (name package &optional (error t))
  (multiple-value-bind (symbol status) (find-symbol* name package error)
    (when status (unintern symbol package))
    (values symbol status)))

(defun symbol-shadowing-p (symbol package)
  (and (member symbol (package-shadowing-symbols package)) t))

(defun home-package-p (symbol package)
  (and package (eq (symbol-package symbol) (find-package* package))))

(defun standard-common-lisp-symbol-p (symbol)
  (multiple-value-bind (standard status) (find-symbol* symbol :common-lisp nil)
    (and (eq standard symbol) (eq status :external))))

(defun package-names (package)
  (cons (package-name package) (package-nicknames package)))

(defun packages-from-names (names)
  (remove-duplicates (remove nil (mapcar #'find-package names)) :from-end t))

(defun fresh-package-name (&key (prefix :%to-be-deleted) separator (index (random most-positive-fixnum)))
  (loop for number from index
        for name = (format nil "~A~@[~A~]" prefix (and (plusp number) (format nil "~@[~A~]~D" separator number)))
        unless (find-package name) return name))

(defun rename-package-away (package &rest options &key prefix &allow-other-keys)
  (rename-package package (apply #'fresh-package-name :prefix (or prefix (format nil "__~A__" (package-name package)))
                                 options)))

(defun present-status (symbol package)
  (multiple-value-bind (found status) (find-symbol (symbol-name symbol) package)
    (and (eq found symbol) (find status '(:internal :external)))))

(defun nuke-symbol-in-package (symbol package)
  (when (present-status symbol package)
    ;; Removing a shadowing symbol could uncover a conflict, so a new one takes its place.
    (if (symbol-shadowing-p symbol package)
        (shadowing-import* (copy-symbol symbol) package)
        (unintern symbol package))))

(defun nuke-symbol (symbol &optional (packages (list-all-packages)))
  (dolist (package packages) (nuke-symbol-in-package symbol package)))

(defun rehome-symbol (symbol designator)
  "Makes a package the home of SYMBOL, which stays present in its former home. Returns the symbol that it displaces."
  (let* ((package (find-package* designator))
         (home (symbol-package symbol))
         (status (and home (present-status symbol home)))
         (shadowing (and home (symbol-shadowing-p symbol home))))
    (unless (eq home package)
      (multiple-value-bind (displaced displaced-status) (find-symbol (symbol-name symbol) package)
        (flet ((install (package shadowing status)
                 (if shadowing (shadowing-import* symbol package) (import* symbol package))
                 (when (eq status :external) (export (list symbol) package))))
          (when home (nuke-symbol-in-package symbol home))
          (let ((was-shadowing (and displaced-status (symbol-shadowing-p displaced package))))
            (when displaced-status (nuke-symbol-in-package displaced package))
            (install package (or was-shadowing (eq displaced-status :inherited)) displaced-status))
          (when home (install home shadowing status)))
        (values displaced displaced-status)))))

(defun ensure-package-unused (package)
  (dolist (user (package-used-by-list package)) (unuse-package package user)))

(defun present-symbols (package)
  (loop for symbol being the present-symbols of package collect symbol))

(defun delete-package* (designator &key nuke)
  "With NUKE, its own symbols are removed from every other package too."
  (let ((package (find-package designator)))
    (when package
      (when nuke
        (dolist (symbol (present-symbols package))
          (when (home-package-p symbol package) (nuke-symbol symbol))))
      (ensure-package-unused package)
      (delete-package package))))

(defun package-definition-form (designator &key (nicknamesp t) (usep t) (shadowp t) (shadowing-import-p t) (exportp t)
                                             (importp t) internp (error t))
  "A DEFPACKAGE form that would make the package as it is now."
  (let ((package (find-package* designator error)))
    (when package
      (labels ((sorted (names) (sort (copy-list names) #'string<))
               (names (symbols) (sorted (mapcar #'symbol-name symbols)))
               (clause (wanted key names) (and wanted names (list (cons key names))))
               (imports (wanted key symbols)
                 (loop for home in (sorted (remove-duplicates (remove nil (mapcar #'symbol-package-name symbols))
                                                              :test #'string=))
                       when wanted
                         collect (list* key home (names (remove home symbols :key #'symbol-package-name
                                                                             :test-not #'equal)))))
               (own (symbols) (remove package symbols :key #'symbol-package :test-not #'eq))
               (foreign (symbols) (remove package symbols :key #'symbol-package)))
        (let* ((shadowing (package-shadowing-symbols package))
               (others (set-difference (present-symbols package) shadowing)))
          `(defpackage ,(package-name package)
             ,@(clause nicknamesp :nicknames (sorted (package-nicknames package)))
             (:use ,@(and usep (sorted (mapcar #'package-name (package-use-list package)))))
             ,@(clause shadowp :shadow (names (own shadowing)))
             ,@(imports shadowing-import-p :shadowing-import-from (foreign shadowing))
             ,@(imports importp :import-from (foreign others))
             ,@(clause exportp :export (names (external-symbols package)))
             ,@(clause internp :intern (names (set-difference (own others) (external-symbols package))))))))))

;;; Reified data can be printed, and read back where the packages of its symbols do not exist yet.
(defun reify-package (package &optional context)
  (cond ((eq package context) t)
        ((null package) nil)
        ((eq package (find-package :common-lisp)) :cl)
        (t (package-name package))))

(defun unreify-package (reified &optional context)
  (if (eq reified t) context (and reified (find-package reified))))

(defun reify-symbol (symbol &optional context)
  (if (or (keywordp symbol) (standard-common-lisp-symbol-p symbol))
      symbol
      (vector (symbol-name symbol) (reify-package (symbol-package symbol) context))))

(defun unreify-symbol (reified &optional context)
  (if (symbolp reified)
      reified
      (let ((package (unreify-package (aref reified 1) context)))
        (if package (values (intern (aref reified 0) package)) (make-symbol (aref reified 0))))))

(defun reify-simple-sexp (form)
  (etypecase form
    (symbol (reify-symbol form))
    (cons (cons (reify-simple-sexp (car form)) (reify-simple-sexp (cdr form))))
    ((or number character string pathname) form)
    (simple-vector (vector (reify-simple-sexp (coerce form 'list))))))

(defun unreify-simple-sexp (reified)
  (typecase reified
    (cons (cons (unreify-simple-sexp (car reified)) (unreify-simple-sexp (cdr reified))))
    ((simple-vector 1) (coerce (unreify-simple-sexp (svref reified 0)) 'simple-vector))
    ((simple-vector 2) (unreify-symbol reified))
    (t reified)))
