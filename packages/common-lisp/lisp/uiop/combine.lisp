;;;; Making one compiled file of several.
(in-package :uiop)

(defvar *combined-forms*)

(defun compiled-contents (file)
  (read-file-string file :external-format :latin-1))

(defun embedded-file-form (file)
  "A form that does what loading the compiled FILE does, without the file."
  `(situ-system::%load-embedded-file ,(file-namestring file) ,(compiled-contents file)))

(defun compile-forms (forms output)
  (let ((*combined-forms* `(progn ,@forms)))
    (with-standard-io-syntax
      (situ-system::%compile-text "#.uiop::*combined-forms*" (ensure-directories-exist output)))))

(defun combine-fasls (inputs output)
  "Writes a compiled file that does what the compiled files INPUTS do when they are loaded in turn."
  (compile-forms (mapcar #'embedded-file-form inputs) output))
