(defpackage :uiop
  (:use :common-lisp)
  (:nicknames :uiop/driver :asdf/driver)
  (:import-from :situ #:add-package-local-nickname #:remove-package-local-nickname #:package-local-nicknames)
  ;; Beside the names of names.lisp, those that UIOP 3.3.6 has dropped.
  (:export #:defgeneric* #:defun* #:find-class* #:loop*))
