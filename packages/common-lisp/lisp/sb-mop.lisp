;;;; SBCL's names for the metaobject protocol.

(macrolet ((define (&rest shared)
             (let ((standard '(#:add-method #:allocate-instance #:built-in-class #:class #:class-name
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
                    (:export ,@shared))))))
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
