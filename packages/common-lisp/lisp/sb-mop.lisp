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

;;; Programs read some of the private slots of SBCL's metaobjects, which Situ's do not have.

(defun method-plist (method)
  (list :name `(slow-method ,(and (method-generic-function method) (generic-function-name (method-generic-function method)))
                            ,@(method-qualifiers method)
                            ,(loop for specializer in (method-specializers method)
                                   collect (if (classp specializer)
                                               (class-name specializer)
                                               `(eql ,(eql-specializer-object specializer)))))))

(defparameter *private-slots*
  '((class name class-name direct-slots class-direct-slots slots class-slots direct-superclasses class-direct-superclasses
           direct-subclasses class-direct-subclasses %class-precedence-list class-precedence-list)
    (slot-definition name slot-definition-name initargs slot-definition-initargs initform slot-definition-initform
                     initfunction slot-definition-initfunction %type slot-definition-type)
    (generic-function name generic-function-name methods generic-function-methods)
    (method qualifiers method-qualifiers specializers method-specializers plist method-plist)))

(defmethod slot-missing (class (object metaobject) name (operation (eql 'slot-value)) &optional value)
  (declare (ignore value))
  (let ((reader (getf (rest (assoc-if (lambda (type) (typep object type)) *private-slots*)) name)))
    (if reader (funcall reader object) (call-next-method))))
