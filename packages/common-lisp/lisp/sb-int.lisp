;;;; The few of SBCL's internals that portability layers reach for. Their packages are made together.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :sb-ext))

(defpackage :sb-int
  (:use :common-lisp)
  (:import-from :situ #:named-lambda #:quasiquote)
  (:export #:named-lambda #:quasiquote #:fixnump #:index #:info
           #:legal-fun-name-p #:truly-dynamic-extent #:constant-form-value #:make-macro-lambda #:dovector #:base-char-code-limit #:simple-reader-error
           #:simple-style-warning #:simple-program-error #:package-at-variance #:get-floating-point-modes
           #:set-floating-point-modes #:with-float-traps-masked))

(defpackage :sb-kernel
  (:use :common-lisp)
  (:export #:single-float-bits #:double-float-bits #:double-float-high-bits #:double-float-low-bits #:make-single-float
           #:make-double-float #:%multiply-high #:%fun-name #:with-array-data #:simple-unboxed-array #:ub8-bash-copy
           #:shrink-vector #:redefinition-warning #:redefinition-with-defun #:redefinition-with-defmacro
           #:redefinition-with-defgeneric #:redefinition-with-defmethod #:parse-unknown-type #:lexenv))

(defpackage :sb-sys
  (:use :common-lisp)
  (:export #:without-interrupts #:with-interrupts #:with-local-interrupts #:allow-with-interrupts #:without-gcing
           #:with-pinned-objects #:interactive-interrupt #:io-timeout #:deadline-timeout #:*stdin* #:*stdout* #:*stderr*
           #:enable-interrupt #:system-area-pointer #:system-area-pointer-p #:vector-sap #:sap+ #:sap-ref-8 #:sap-ref-16 #:sap-ref-32
           #:sap-ref-64 #:signed-sap-ref-8 #:signed-sap-ref-16 #:signed-sap-ref-32 #:signed-sap-ref-64))

(defpackage :sb-vm
  (:use :common-lisp)
  (:import-from :sb-ext #:word)
  (:export #:word #:n-byte-bits #:n-word-bits #:n-word-bytes #:n-machine-word-bits #:n-fixnum-bits))

(defpackage :sb-c
  (:use :common-lisp)
  (:export #:*backend-byte-order* #:policy))

(defpackage :sb-debug
  (:use :common-lisp)
  (:import-from :sb-ext #:*debug-print-variable-alist*)
  (:export #:*debug-print-variable-alist* #:*stack-top-hint* #:*backtrace-frame-count* #:print-backtrace #:backtrace))

(defpackage :sb-pretty
  (:use :common-lisp)
  (:export #:*pprint-quote-with-syntactic-sugar*))

(defpackage :sb-unix
  (:use :common-lisp)
  (:export #:unix-gettimeofday))

(defpackage :sb-impl
  (:use :common-lisp :sb-ext :sb-int :sb-kernel :sb-sys))

(in-package :sb-int)

(deftype index () `(integer 0 (,array-dimension-limit)))
(defconstant base-char-code-limit 128)

(declaim (inline fixnump))
(defun fixnump (object)
  (typep object 'fixnum))

(defmacro dovector ((element vector &optional result) &body body)
  (let ((elements (gensym "VECTOR")) (index (gensym "INDEX")))
    `(let ((,elements ,vector))
       (dotimes (,index (length ,elements) ,result)
         (let ((,element (aref ,elements ,index))) ,@body)))))

(define-condition simple-reader-error (simple-condition reader-error) ())
(define-condition simple-style-warning (simple-condition style-warning) ())
(define-condition simple-program-error (simple-condition program-error) ())
(define-condition package-at-variance (simple-warning) ())

(declaim (declaration truly-dynamic-extent))

(defun legal-fun-name-p (name)
  (typep name '(or symbol (cons (eql setf) (cons symbol null)))))

(defun constant-form-value (form &optional environment)
  (eval (situ:macroexpand-all form environment)))

(defun make-macro-lambda (debug-name lambda-list body kind name &key &allow-other-keys)
  (declare (ignore debug-name))
  (if (eq kind 'define-compiler-macro)
      (situ-system::%parse-compiler-macro name lambda-list body)
      (situ:parse-macro name lambda-list body)))

(defun info (category kind name)
  "Of SBCL's global database, only what kind of type or variable a name is."
  (cond ((not (eq kind :kind)) (sb-ext::unsupported 'info "it knows only the :KIND of a :TYPE or a :VARIABLE"))
        ((eq category :variable) (case (situ:variable-information name) (:symbol-macro :macro) ((nil) :unknown) (t (situ:variable-information name))))
        ((not (eq category :type)) (info category nil name))
        ((not (sb-ext:defined-type-name-p name)) nil)
        ((nth-value 1 (ignore-errors (sb-ext:typexpand-1 name))) :defined)
        ((typep (find-class name nil) '(or null built-in-class)) :primitive)
        (t :instance)))

;;; Float traps. Those for underflow, inexact results and denormal operands are never enabled.

(defparameter *traps*
  '((:overflow . floating-point-overflow) (:invalid . floating-point-invalid-operation) (:divide-by-zero . division-by-zero)))

(defun trap-conditions (traps)
  (dolist (trap traps)
    (check-type trap (member :overflow :invalid :divide-by-zero :underflow :inexact :denormalized-operand)))
  (loop for (trap . type) in *traps* when (member trap traps) collect type))

(defun get-floating-point-modes ()
  (multiple-value-bind (masked accrued) (situ-system::%float-traps)
    (let ((exceptions (loop for (trap . type) in *traps* when (member type accrued) collect trap)))
      (list :traps (loop for (trap . type) in *traps* unless (member type masked) collect trap)
            :rounding-mode :nearest :current-exceptions exceptions :accrued-exceptions exceptions :fast-mode nil))))

(defun set-floating-point-modes (&key (traps nil traps-p) (rounding-mode :nearest) current-exceptions
                                   (accrued-exceptions current-exceptions accrued-p) fast-mode precision)
  (declare (ignore fast-mode precision))
  (unless (eq rounding-mode :nearest)
    (sb-ext::unsupported rounding-mode "floats are always rounded to the nearest"))
  (multiple-value-bind (masked accrued) (situ-system::%float-traps)
    (situ-system::%set-float-traps (if traps-p (set-difference (mapcar #'cdr *traps*) (trap-conditions traps)) masked)
                                   (if accrued-p (trap-conditions accrued-exceptions) accrued)))
  (values))

(defun call-with-float-traps-masked (traps function)
  (multiple-value-bind (masked accrued) (situ-system::%float-traps)
    (let ((types (trap-conditions traps)))
      (unwind-protect (progn (situ-system::%set-float-traps (append types masked) (set-difference accrued types))
                             (funcall function))
        (situ-system::%set-float-traps masked accrued)))))

(defmacro with-float-traps-masked (traps &body body)
  `(call-with-float-traps-masked ',traps (lambda () ,@body)))

(in-package :sb-kernel)

(defun single-float-bits (float) (situ-system::%float-bits (the single-float float)))
(defun double-float-bits (float) (situ-system::%float-bits (the double-float float)))
(defun double-float-high-bits (float) (ash (double-float-bits float) -32))
(defun double-float-low-bits (float) (ldb (byte 32 0) (double-float-bits float)))
(defun make-single-float (bits) (situ-system::%float-of-bits bits 1f0))
(defun make-double-float (high low) (situ-system::%float-of-bits (logior (ash high 32) low) 1d0))

(defun %multiply-high (a b)
  (ash (* a b) -64))

(defun %fun-name (function)
  (values (situ-system::%function-description function)))

(deftype lexenv () 'situ-system::%environment)

;;; Situ has one type of condition for both.
(deftype control-stack-exhausted () 'storage-condition)
(deftype heap-exhausted-error () 'storage-condition)

(deftype simple-unboxed-array (&optional dimensions)
  `(and (simple-array * ,dimensions) (not (simple-array t ,dimensions))))

(defun array-data (array start end check-fill-pointer)
  "The vector that holds the elements of ARRAY, the bounds within it, and the offset of ARRAY there."
  (let* ((size (if (and check-fill-pointer (vectorp array)) (length array) (array-total-size array)))
         (end (or end size))
         (offset 0))
    (unless (<= 0 start end size)
      (error 'type-error :datum (cons start end) :expected-type `(cons (integer 0 ,end) (integer ,start ,size))))
    (loop (multiple-value-bind (target displacement) (array-displacement array)
            (unless target (return))
            (setf array target)
            (incf offset displacement)))
    (values (sb-ext:array-storage-vector array) (+ start offset) (+ end offset) offset)))

(defmacro with-array-data (((data array &key (offset-var (gensym "OFFSET"))) (start &optional (start-value 0))
                            (end &optional end-value) &key force-inline check-fill-pointer array-header-p)
                           &body body)
  (declare (ignore force-inline array-header-p))
  `(multiple-value-bind (,data ,start ,end ,offset-var) (array-data ,array ,start-value ,end-value ,check-fill-pointer)
     (declare (ignorable ,start ,end ,offset-var))
     ,@body))

(defun ub8-bash-copy (source source-start target target-start count)
  (replace target source :start1 target-start :start2 source-start :end2 (+ source-start count))
  (values))

(defun shrink-vector (vector length)
  (if (array-has-fill-pointer-p vector) (progn (setf (fill-pointer vector) length) vector) (subseq vector 0 length)))

;;; Programs muffle these. Situ signals none of them.
(define-condition redefinition-warning (style-warning) ())
(define-condition redefinition-with-defun (redefinition-warning) ())
(define-condition redefinition-with-defmacro (redefinition-warning) ())
(define-condition redefinition-with-defgeneric (redefinition-warning) ())
(define-condition redefinition-with-defmethod (redefinition-warning) ())
(define-condition parse-unknown-type (condition) ())

(in-package :sb-sys)

;;; The only interrupts are those of timers.
(defmacro without-interrupts (&body body)
  (let ((outer (gensym "ENABLED")))
    `(let ((,outer sb-ext::*interrupts-enabled*) (sb-ext::*interrupts-enabled* nil))
       (declare (ignorable ,outer))
       (macrolet ((with-local-interrupts (&body body) `(let ((sb-ext::*interrupts-enabled* ,',outer)) ,@body))
                  (allow-with-interrupts (&body body) `(let ((*interrupts-allowed* ,',outer)) ,@body)))
         (let ((*interrupts-allowed* nil)) ,@body)))))

(defvar *interrupts-allowed* t)

(defmacro with-interrupts (&body body)
  `(let ((sb-ext::*interrupts-enabled* (or sb-ext::*interrupts-enabled* *interrupts-allowed*))) ,@body))

;;; No object is seen to move.
(defmacro without-gcing (&body body)
  `(without-interrupts ,@body))

(defmacro with-pinned-objects ((&rest objects) &body body)
  `(progn ,@objects (locally ,@body)))

(defun enable-interrupt (signal handler &key &allow-other-keys)
  (declare (ignore signal handler))
  (sb-ext::unsupported 'enable-interrupt "a signal ends the program"))

(define-condition interactive-interrupt (serious-condition) ())
(define-condition io-timeout (stream-error sb-ext:timeout) ())
(define-condition deadline-timeout (sb-ext:timeout) ())

(defvar *stdin* (situ-system::%host-stream :input))
(defvar *stdout* (situ-system::%host-stream :output))
(defvar *stderr* (situ-system::%host-stream :error))

;;; A pointer is a place in a vector of octets. There is no other memory to point into.
(defstruct (system-area-pointer (:constructor make-sap (octets offset)) (:conc-name sap-) (:copier nil))
  (octets nil :type (vector (unsigned-byte 8)) :read-only t)
  (offset 0 :type fixnum :read-only t))

(defun vector-sap (vector) (make-sap vector 0))
(defun sap+ (sap offset) (make-sap (sap-octets sap) (+ (sap-offset sap) offset)))

(defun sap-integer (sap offset size signed-p)
  (let ((bits (loop for index below size
                    sum (ash (aref (sap-octets sap) (+ (sap-offset sap) offset index)) (* 8 index)))))
    (if (and signed-p (logbitp (1- (* 8 size)) bits)) (- bits (ash 1 (* 8 size))) bits)))

(defun store-sap-integer (value sap offset size)
  (dotimes (index size value)
    (setf (aref (sap-octets sap) (+ (sap-offset sap) offset index)) (ldb (byte 8 (* 8 index)) value))))

(macrolet ((define (signed-p &rest names)
             `(progn ,@(loop for name in names
                             for size in '(1 2 4 8)
                             collect `(defun ,name (sap offset) (sap-integer sap offset ,size ,signed-p))
                             collect `(defun (setf ,name) (value sap offset) (store-sap-integer value sap offset ,size))))))
  (define nil sap-ref-8 sap-ref-16 sap-ref-32 sap-ref-64)
  (define t signed-sap-ref-8 signed-sap-ref-16 signed-sap-ref-32 signed-sap-ref-64))

(in-package :sb-vm)

(defconstant n-byte-bits 8)
(defconstant n-word-bytes 8)
(defconstant n-word-bits 64)
(defconstant n-machine-word-bits 64)
(defconstant n-fixnum-bits (1+ (integer-length most-positive-fixnum)))

(in-package :sb-c)

(defvar *backend-byte-order* :little-endian)

(defun mask-signed-field (size integer)
  (if (and (plusp size) (logbitp (1- size) integer)) (dpb integer (byte size 0) -1) (ldb (byte size 0) integer)))

;;; A policy is the list that DECLARATION-INFORMATION gives.
(defparameter *policy-qualities* '(compilation-speed debug safety space speed sb-ext:inhibit-warnings))
(defparameter *policy-dependent-qualities* '())

(defun %coerce-to-policy (environment)
  (situ:declaration-information 'optimize environment))

(defun policy-quality (policy quality)
  (or (second (assoc quality policy)) 1))

(defmacro policy (environment form)
  (let ((policy (gensym "POLICY")))
    `(let* ((,policy (%coerce-to-policy ,environment))
            ,@(loop for quality in *policy-qualities* collect `(,quality (policy-quality ,policy ',quality))))
       (declare (ignorable ,@*policy-qualities*))
       ,form)))

(in-package :sb-debug)

(defvar *stack-top-hint* nil)
(defvar *backtrace-frame-count* 1000)

(defun print-backtrace (&key (stream *debug-io*) (count *backtrace-frame-count*) &allow-other-keys)
  (situ-system::%print-backtrace stream count)
  (values))

(defun backtrace (&optional (count *backtrace-frame-count*) (stream *debug-io*))
  (print-backtrace :stream stream :count count))

(in-package :sb-pretty)

(defvar *pprint-quote-with-syntactic-sugar* t)

(in-package :sb-unix)

(defun unix-gettimeofday ()
  (multiple-value-call #'values t (sb-ext:get-time-of-day)))
