;;;; The portable names of the part of the metaobject protocol that Situ has, which is its introspection.

(macrolet ((define (&rest shared)
             (let ((own '(#:classp #:ensure-finalized #:subclassp #:required-args))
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
  (define #:accessor-method-slot-definition #:class-default-initargs #:class-direct-default-initargs
          #:class-direct-slots #:class-direct-subclasses #:class-direct-superclasses #:class-finalized-p
          #:class-precedence-list #:class-prototype #:class-slots #:compute-applicable-methods-using-classes
          #:direct-slot-definition #:effective-slot-definition #:ensure-class #:eql-specializer
          #:eql-specializer-object #:extract-lambda-list #:extract-specializer-names #:finalize-inheritance
          #:find-method-combination #:forward-referenced-class #:funcallable-standard-class
          #:funcallable-standard-object #:generic-function-argument-precedence-order #:generic-function-declarations
          #:generic-function-lambda-list #:generic-function-method-class #:generic-function-method-combination
          #:generic-function-methods #:generic-function-name #:intern-eql-specializer #:metaobject #:method-function
          #:method-generic-function #:method-lambda-list #:method-specializers #:set-funcallable-instance-function
          #:slot-definition #:slot-definition-allocation #:slot-definition-initargs #:slot-definition-initform
          #:slot-definition-initfunction #:slot-definition-location #:slot-definition-name #:slot-definition-readers
          #:slot-definition-type #:slot-definition-writers #:specializer #:standard-accessor-method
          #:standard-direct-slot-definition #:standard-effective-slot-definition #:standard-reader-method
          #:standard-slot-definition #:standard-writer-method #:validate-superclass
          #:specializer-direct-methods #:specializer-direct-generic-functions #:standard-instance-access
          #:funcallable-standard-instance-access))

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
