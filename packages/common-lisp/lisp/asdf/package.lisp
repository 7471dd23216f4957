(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :uiop))

(defpackage :asdf
  (:use :common-lisp :uiop)
  (:nicknames :asdf/interface :asdf-utilities)
  (:import-from :uiop #:always-loaded #:autoload #:define-part #:export-parts)
  ;; From UIOP.
  (:export #:*compile-file-failure-behaviour* #:*compile-file-warnings-behaviour* #:*default-encoding*
           #:*encoding-detection-hook* #:*encoding-external-format-hook* #:*resolve-symlinks* #:*user-cache*
           #:*utf-8-external-format* #:*warnings-file-type* #:clear-configuration #:compile-condition
           #:compile-failed-error #:compile-failed-warning #:compile-file* #:compile-file-error #:compile-file-pathname*
           #:compile-warned-error #:compile-warned-warning #:disable-deferred-warnings-check
           #:enable-deferred-warnings-check #:hostname #:implementation-identifier #:implementation-type
           #:resolve-location)
  ;; Only Situ's ASDF exports these from here.
  (:export #:*default-component-class* #:missing-required-by #:missing-requires))

(defpackage :asdf-user
  (:use :common-lisp :asdf :uiop)
  (:nicknames :asdf/user))

(dolist (feature '(:asdf :asdf2 :asdf3 :asdf3.1 :asdf3.2 :asdf3.3 :asdf-unicode :asdf-package-system))
  (pushnew feature *features*))
