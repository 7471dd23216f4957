;;;; SBCL's names for the metaobject protocol.

(macrolet ((define ()
             (let ((shared (with-open-file (names (merge-pathnames "metaobject-names" *compile-file-truename*)) (read names)))
                   (standard '(#:add-method #:allocate-instance #:built-in-class #:class #:class-name
                               #:compute-applicable-methods #:ensure-generic-function #:function #:generic-function
                               #:make-instance #:method #:method-combination #:method-qualifiers #:remove-method
                               #:standard-class #:standard-generic-function #:standard-method #:standard-object #:t)))
               `(progn
                  (defpackage :sb-mop
                    (:use :common-lisp)
                    (:import-from :situ ,@shared)
                    (:export ,@shared ,@standard))
                  (defpackage :sb-pcl
                    (:use :common-lisp :sb-mop)
                    (:import-from :situ #:condition-class)
                    (:export ,@shared))))))
  (define))

(in-package :sb-pcl)

(defun classp (object)
  (typep object 'class))

(defun structure-class-p (object)
  (typep object 'structure-class))
