;;;; DEFINE-PACKAGE: a DEFPACKAGE that can re-export and mix packages, and that brings an existing package into line.
(in-package :uiop)

(define-condition define-package-style-warning (simple-style-warning) ())

(defmacro define-package (name &rest clauses)
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (apply 'ensure-package ',name ',(package-options clauses))))

(defun external-symbols (package)
  (loop for symbol being the external-symbols of (find-package* package) collect symbol))

(defun mix-packages (packages package)
  "Settles each conflict between PACKAGES in favour of the first, unless PACKAGE shadows the name already."
  (let ((winners (make-hash-table :test 'equal)))
    (dolist (symbol (package-shadowing-symbols package))
      (setf (gethash (symbol-name symbol) winners) symbol))
    (dolist (symbol (mapcan #'external-symbols packages))
      (let ((winner (ensure-gethash (symbol-name symbol) winners (constantly symbol))))
        (unless (eq winner symbol) (shadowing-import (list winner) package))))))

(defun symbols-from (clause)
  (mapcar (lambda (name) (find-symbol* name (first clause))) (rest clause)))

(defun recycle-symbols (names donors package)
  "Gives PACKAGE the symbols with these names that are at home in the donors, so that they keep their identity."
  (dolist (donor (remove package (remove nil (mapcar #'find-package donors))))
    (dolist (name names)
      (let ((symbol (find-symbol name donor)))
        (when (and symbol (eq (symbol-package symbol) donor) (not (nth-value 1 (find-symbol name package))))
          (rehome-symbol symbol package))))))

(defun ensure-package (name &key nicknames documentation use shadow shadowing-import-from import-from export intern
                              recycle mix reexport unintern local-nicknames)
  (let ((package (or (find-package name) (make-package name :use '())))
        (used (mapcar #'find-package* (append mix use)))
        (export (mapcar #'string export))
        (intern (mapcar #'string intern)))
    (rename-package package (string name) nicknames)
    (when documentation (setf (documentation package t) documentation))
    (unuse-package (set-difference (package-use-list package) used) package)
    (dolist (name unintern)
      (multiple-value-bind (symbol status) (find-symbol (string name) package)
        (when status (unintern symbol package))))
    (loop for (nickname target) in local-nicknames do (situ:add-package-local-nickname nickname target package))
    (shadow shadow package)
    (shadowing-import (mapcan #'symbols-from shadowing-import-from) package)
    (when mix (mix-packages used package))
    (use-package used package)
    (import (mapcan #'symbols-from import-from) package)
    (recycle-symbols (append export intern) recycle package)
    (dolist (name intern) (intern name package))
    (let ((exported (mapcar (lambda (name) (intern name package)) export)))
      (dolist (symbol (mapcan #'external-symbols reexport))
        (unless (nth-value 1 (find-symbol (symbol-name symbol) package)) (import (list symbol) package))
        (push (find-symbol (symbol-name symbol) package) exported))
      (unexport (set-difference (external-symbols package) exported) package)
      (export exported package))
    package))

(defun package-options (clauses)
  "The keyword arguments of ENSURE-PACKAGE that the clauses of a DEFINE-PACKAGE form stand for."
  (let ((options '()))
    (loop for (key . arguments) in clauses
          do (ecase key
               ((:nicknames :use :shadow :export :intern :recycle :mix :reexport :unintern :local-nicknames)
                (appendf (getf options key) arguments))
               ((:import-from :shadowing-import-from) (appendf (getf options key) (list arguments)))
               ((:use-reexport :mix-reexport)
                (appendf (getf options (if (eq key :use-reexport) :use :mix)) arguments)
                (appendf (getf options :reexport) arguments))
               (:documentation (setf (getf options key) (first arguments)))
               ((:size :lock))))
    (if (intersection '(:use :mix :use-reexport :mix-reexport) (mapcar #'first clauses))
        options
        (list* :use '(:common-lisp) options))))

(defun parse-define-package-form (name clauses)
  "Forms for the arguments of ENSURE-PACKAGE."
  (cons `',name (loop for (key value) on (package-options clauses) by #'cddr collect key collect `',value)))
