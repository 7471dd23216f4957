;;;; The portable names of the metaobject protocol, for those who have not installed the library.

(macrolet ((define ()
             (let ((shared (with-open-file (names (merge-pathnames "metaobject-names" *compile-file-truename*)) (read names)))
                   (own '(#:classp #:ensure-finalized #:subclassp #:required-args #:ensure-method #:fix-slot-initargs))
                   (standard '(#:built-in-class #:class #:defgeneric #:defmethod #:generic-function #:method
                               #:standard-class #:standard-generic-function #:standard-method #:standard-object
                               #:subtypep #:typep #:add-method #:remove-method #:compute-applicable-methods
                               #:ensure-generic-function)))
               `(progn
                  (defpackage :closer-mop
                    (:nicknames :c2mop)
                    (:use :common-lisp)
                    (:import-from :situ ,@shared)
                    (:export ,@shared ,@own ,@standard))
                  (defpackage :closer-common-lisp
                    (:nicknames :c2cl)
                    (:use :common-lisp :closer-mop)
                    (:export ,@shared ,@own
                             ,@(loop for symbol being the external-symbols of :common-lisp
                                     collect (symbol-name symbol))))))))
  (define))

(in-package :closer-mop)

(defun classp (object)
  (typep object 'class))

(defun ensure-finalized (class &optional (error-p t))
  (cond ((classp class) (unless (class-finalized-p class) (finalize-inheritance class)))
        (error-p (error 'type-error :datum class :expected-type 'class)))
  class)

(defun subclassp (class superclass)
  (values (subtypep class superclass)))

(defun required-args (lambda-list &optional (key #'identity))
  (loop for parameter in lambda-list
        until (member parameter lambda-list-keywords)
        collect (funcall key parameter)))

(defun ensure-method (generic lambda-expression
                      &key (method-class (generic-function-method-class generic)) qualifiers
                        (lambda-list (second lambda-expression))
                        (specializers (required-args lambda-list (constantly (find-class t)))))
  (multiple-value-bind (expression initargs) (make-method-lambda generic (class-prototype method-class) lambda-expression nil)
    (let ((method (apply #'make-instance method-class :qualifiers qualifiers :lambda-list lambda-list
                         :specializers specializers :function (coerce expression 'function) initargs)))
      (add-method generic method)
      method)))

(defun fix-slot-initargs (initargs)
  "DEFCLASS already gathers the values of a repeated slot option."
  initargs)
