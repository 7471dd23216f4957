;;;; SBCL's foreign types, as on a 64-bit Unix. Situ calls no foreign function, but with these the macros of a binding
;;;; can be expanded, and so checked.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :sb-int))

(defpackage :sb-alien-internals
  (:use :common-lisp)
  (:export #:parse-alien-type #:alien-type-bits #:alien-type-alignment))

(defpackage :sb-alien
  (:use :common-lisp :sb-alien-internals)
  (:import-from :sb-sys #:system-area-pointer)
  (:export #:alien #:alien-size #:void #:short #:int #:long #:long-long #:unsigned-char #:unsigned-short #:unsigned-int
           #:unsigned-long #:unsigned-long-long #:system-area-pointer #:signed #:unsigned #:with-alien #:alien-sap))

(in-package :sb-alien)

(defun parse-alien-type (type environment)
  "A list of the type's size in bits and the Lisp type of its values."
  (declare (ignore environment))
  (flet ((integers (bits signed-p) (list bits (list (if signed-p 'signed-byte 'unsigned-byte) bits))))
    (ecase (if (consp type) (first type) type)
      ((signed unsigned) (integers (if (consp type) (second type) 64) (eq (if (consp type) (first type) type) 'signed)))
      (array (list (reduce #'* (cddr type) :initial-value (alien-type-bits (parse-alien-type (second type) nil))) nil))
      ((char unsigned-char) (integers 8 (eq type 'char)))
      ((short unsigned-short) (integers 16 (eq type 'short)))
      ((int unsigned-int) (integers 32 (eq type 'int)))
      ((long long-long) (integers 64 t))
      ((unsigned-long unsigned-long-long) (integers 64 nil))
      (single-float (list 32 type))
      (double-float (list 64 type))
      (system-area-pointer (list 64 nil)))))

(defun alien-type-bits (parsed) (first parsed))

(defun alien-type-alignment (parsed) (first parsed))

(defmacro alien-size (type &optional (units :bits))
  (/ (alien-type-bits (parse-alien-type type nil)) (ecase units (:bits 1) (:bytes 8) (:words 64))))

(deftype alien (type) (second (parse-alien-type type nil)))

(defmacro with-alien (bindings &body body)
  "Only for arrays, each of which is the pointer to its octets."
  `(let ,(loop for (name type) in bindings
               unless (typep type '(cons (eql array))) do (sb-ext::unsupported 'with-alien "it makes only arrays")
               collect `(,name (sb-sys:vector-sap (make-array (alien-size ,type :bytes) :element-type '(unsigned-byte 8)))))
     ,@body))

(defun alien-sap (alien)
  alien)
