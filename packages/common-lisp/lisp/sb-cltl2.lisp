;;;; SBCL's names for the access to environments of "Common Lisp the Language", second edition.

(macrolet ((define (&rest shared)
             `(defpackage :sb-cltl2
                (:use :common-lisp)
                (:import-from :situ ,@shared)
                (:export ,@shared))))
  (define #:augment-environment #:compiler-let #:declaration-information #:define-declaration #:enclose
          #:function-information #:macroexpand-all #:parse-macro #:variable-information))
