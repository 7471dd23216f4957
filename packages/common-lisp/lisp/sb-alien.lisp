;;;; SBCL's foreign types, as on a 64-bit Unix. Situ calls no foreign function, but with these the macros of a binding
;;;; can be expanded, and so checked.

(defpackage :sb-alien-internals
  (:use :common-lisp)
  (:export #:parse-alien-type #:alien-type-bits #:alien-type-alignment))

(defpackage :sb-alien
  (:use :common-lisp :sb-alien-internals)
  (:export #:alien #:alien-size #:void #:short #:int #:long #:long-long #:unsigned-char #:unsigned-short #:unsigned-int
           #:unsigned-long #:unsigned-long-long #:system-area-pointer #:with-alien #:alien-sap #:signed #:unsigned))

(in-package :sb-alien)

(defun parse-alien-type (type environment)
  "A list of the type's size in bits and the Lisp type of its values."
  (declare (ignore environment))
  (flet ((integers (bits signed-p) (list bits (list (if signed-p 'signed-byte 'unsigned-byte) bits))))
    (ecase type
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

;;; Memory of a program's own, which is enough to find out the order of octets. A pointer to it is the vector itself.
(defmacro with-alien (bindings &body body)
  (flet ((octets (type)
           (if (typep type '(cons (eql array) (cons (cons (member signed unsigned) (cons integer null)) (cons integer null))))
               (* (ceiling (second (second type)) 8) (third type))
               (error 'situ-system::%unsupported :format-control "Situ has no foreign variable of the type ~S."
                                                 :format-arguments (list type)))))
    `(let ,(loop for (name type) in bindings
                 collect `(,name (make-array ,(octets type) :element-type '(unsigned-byte 8) :initial-element 0)))
       ,@body)))

(defun alien-sap (alien) alien)
