;;;; SBCL's extensible sequences. A class that inherits from SEQUENCE and STANDARD-OBJECT, and has methods for LENGTH,
;;;; ELT, its setf and MAKE-SEQUENCE-LIKE, can be given to the standard's sequence functions. They use those four alone.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :sb-int))

(defpackage :sb-sequence
  (:nicknames :sequence)
  (:use)
  (:export #:length #:elt #:emptyp #:make-sequence-like #:adjust-sequence #:protocol-unimplemented
           #:protocol-unimplemented-operation #:dosequence #:make-sequence-iterator #:make-simple-sequence-iterator
           #:iterator-step #:iterator-endp #:iterator-element #:iterator-index #:iterator-copy #:with-sequence-iterator
           #:with-sequence-iterator-functions #:map #:concatenate #:merge))

(in-package :sb-impl)

(define-condition sequence:protocol-unimplemented (type-error)
  ((operation :initarg :operation :reader sequence:protocol-unimplemented-operation))
  (:report (lambda (condition stream)
             (format stream "The class of ~S has no method of ~S."
                     (type-error-datum condition) (sequence:protocol-unimplemented-operation condition)))))

(defun sequence:protocol-unimplemented (operation sequence)
  (error 'sequence:protocol-unimplemented :operation operation :datum sequence :expected-type '(or list vector)))

(macrolet ((define (name parameters &body body)
             `(defgeneric ,name ,parameters
                (:method ,(substitute '(sequence sequence) 'sequence parameters)
                  (unless (typep sequence '(or list vector)) (sequence:protocol-unimplemented ',name sequence))
                  ,@body))))
  (define sequence:length (sequence) (length sequence))
  (define sequence:elt (sequence index) (elt sequence index))
  (define (setf sequence:elt) (value sequence index) (setf (elt sequence index) value))
  (define sequence:make-sequence-like (sequence length &key initial-element initial-contents)
    (let ((made (if (listp sequence) (make-list length) (make-array length :element-type (array-element-type sequence)))))
      (when initial-element (fill made initial-element))
      (replace made initial-contents)))
  (define sequence:adjust-sequence (sequence length &key initial-element initial-contents)
    (sequence:make-sequence-like sequence length :initial-element initial-element
                                                 :initial-contents (or initial-contents sequence))))

(situ-system::%extend-sequences #'sequence:length #'sequence:elt #'(setf sequence:elt) #'sequence:make-sequence-like)

(defgeneric sequence:emptyp (sequence)
  (:method ((sequence sequence)) (if (listp sequence) (null sequence) (zerop (length sequence)))))

;;; The counterparts of the standard's functions, which do as those do.
(macrolet ((define (&rest groups)
             `(progn
                ,@(loop for (parameters . names) in groups
                        append (loop for name in names
                                     for generic = (intern (string name) :sb-sequence)
                                     collect `(export ',generic :sb-sequence)
                                     collect `(defgeneric ,generic (,@parameters &rest options &key &allow-other-keys)
                                                (:method (,@parameters &rest options) (apply ',name ,@parameters options))))))))
  (define ((sequence) remove-duplicates delete-duplicates)
          ((a b) count count-if count-if-not find find-if find-if-not position position-if position-if-not remove remove-if
                 remove-if-not delete delete-if delete-if-not fill reduce replace mismatch search sort stable-sort)
          ((a b c) substitute substitute-if substitute-if-not nsubstitute nsubstitute-if nsubstitute-if-not)))

(export '(sequence::copy-seq sequence::reverse sequence::nreverse sequence::subseq) :sb-sequence)
(defgeneric sequence::copy-seq (sequence) (:method (sequence) (copy-seq sequence)))
(defgeneric sequence::reverse (sequence) (:method (sequence) (reverse sequence)))
(defgeneric sequence::nreverse (sequence) (:method (sequence) (nreverse sequence)))
(defgeneric sequence::subseq (sequence start &optional end) (:method (sequence start &optional end) (subseq sequence start end)))

(defun sequence-like (prototype list)
  (sequence:make-sequence-like prototype (length list) :initial-contents list))

(defgeneric sequence:map (prototype function sequence &rest sequences)
  (:method (prototype function sequence &rest sequences) (sequence-like prototype (apply #'map 'list function sequence sequences))))

(defgeneric sequence:concatenate (prototype &rest sequences)
  (:method (prototype &rest sequences) (sequence-like prototype (apply #'concatenate 'list sequences))))

(defgeneric sequence:merge (prototype a b predicate &key key)
  (:method (prototype a b predicate &key key) (sequence-like prototype (merge 'list a b predicate :key key))))

;;; Iterators, which are indices unless a class says otherwise.

(defgeneric sequence:make-simple-sequence-iterator (sequence &key from-end start end)
  (:method (sequence &key from-end (start 0) end)
    (let ((end (or end (length sequence))))
      (if from-end (values (1- end) (1- start) from-end) (values start end nil)))))

(defgeneric sequence:iterator-step (sequence iterator from-end)
  (:method (sequence iterator from-end) (if from-end (1- iterator) (1+ iterator))))

(defgeneric sequence:iterator-endp (sequence iterator limit from-end)
  (:method (sequence iterator limit from-end) (eql iterator limit)))

(defgeneric sequence:iterator-element (sequence iterator)
  (:method (sequence iterator) (elt sequence iterator)))

(defgeneric (setf sequence:iterator-element) (value sequence iterator)
  (:method (value sequence iterator) (setf (elt sequence iterator) value)))

(defgeneric sequence:iterator-index (sequence iterator) (:method (sequence iterator) iterator))
(defgeneric sequence:iterator-copy (sequence iterator) (:method (sequence iterator) iterator))

(defgeneric sequence:make-sequence-iterator (sequence &key from-end start end)
  (:method (sequence &key from-end (start 0) end)
    (multiple-value-call #'values
      (sequence:make-simple-sequence-iterator sequence :from-end from-end :start start :end end)
      #'sequence:iterator-step #'sequence:iterator-endp #'sequence:iterator-element #'(setf sequence:iterator-element)
      #'sequence:iterator-index #'sequence:iterator-copy)))

(defmacro sequence:with-sequence-iterator ((&rest variables) (sequence &rest options) &body body)
  (let ((variables (mapcar (lambda (variable) (or variable (gensym))) variables)))
    `(multiple-value-bind ,variables (sequence:make-sequence-iterator ,sequence ,@options)
       (declare (ignorable ,@variables))
       ,@body)))

(defmacro sequence:with-sequence-iterator-functions ((&rest names) (sequence &rest options) &body body)
  (destructuring-bind (whole state limit from-end step endp read write index copy) (loop repeat 10 collect (gensym))
    (let ((functions (loop for name in names
                           for definition in `((() (setq ,state (funcall ,step ,whole ,state ,from-end)))
                                               (() (funcall ,endp ,whole ,state ,limit ,from-end))
                                               (() (funcall ,read ,whole ,state))
                                               ((value) (funcall ,write value ,whole ,state))
                                               (() (funcall ,index ,whole ,state))
                                               (() (funcall ,copy ,whole ,state)))
                           when name collect (cons name definition))))
      `(let ((,whole ,sequence))
         (sequence:with-sequence-iterator (,state ,limit ,from-end ,step ,endp ,read ,write ,index ,copy) (,whole ,@options)
           (flet ,functions
             (declare (ignorable ,@(loop for (name) in functions collect `#',name)))
             ,@body))))))

(defmacro sequence:dosequence ((element sequence &optional result) &body body)
  `(dolist (,element (coerce ,sequence 'list) ,result) ,@body))
