;;;; Weak references and finalizers.
(in-package :sb-ext)

(defvar *after-gc-hooks* '())
(defvar *gc-run-time* 0)

(defvar *finalizers* '()
  "Pairs of a weak pointer and a function.")

(defun gc (&key full gen &allow-other-keys)
  "Only this removes entries from weak tables, and calls finalizers."
  (declare (ignore full gen))
  (situ-system::%collect-garbage)
  (loop for finalizer in (shiftf *finalizers* '())
        if (nth-value 1 (weak-pointer-value (car finalizer))) do (push finalizer *finalizers*)
        else collect (cdr finalizer) into due
        finally (dolist (function due)
                  (handler-case (funcall function)
                    (error (condition) (warn "A finalizer failed: ~A" condition)))))
  (mapc #'funcall *after-gc-hooks*)
  nil)

(defvar *bytes-consed-between-gcs* (* 50 1024 1024))

(defun bytes-consed-between-gcs ()
  *bytes-consed-between-gcs*)

(defun (setf bytes-consed-between-gcs) (count)
  (setf *bytes-consed-between-gcs* count))

(defun get-bytes-consed ()
  "The engine does not count them."
  0)

(defun finalize (object function &key dont-save)
  (declare (ignore dont-save))
  (check-type function (or function symbol))
  (push (cons (make-weak-pointer object) function) *finalizers*)
  object)

(defun cancel-finalization (object)
  (setf *finalizers* (delete object *finalizers* :key (lambda (finalizer) (weak-pointer-value (car finalizer))) :test #'eq))
  object)

(defstruct (weak-pointer (:constructor make-weak-pointer (object &aux (reference (situ-system::%make-weak-reference object))))
                         (:copier nil))
  (reference nil :read-only t))

(defun weak-pointer-value (pointer)
  (situ-system::%weak-reference-value (weak-pointer-reference pointer)))

(defmethod print-object ((pointer weak-pointer) stream)
  (print-unreadable-object (pointer stream)
    (multiple-value-bind (object alive) (weak-pointer-value pointer)
      (format stream "~:[broken weak pointer~;weak pointer: ~S~]" alive object))))

(defun make-weak-vector (length &rest options &key initial-contents initial-element)
  "An ordinary vector."
  (declare (ignore initial-contents initial-element))
  (apply #'make-array length options))

(defun weak-vector-p (object)
  (declare (ignore object))
  nil)

(defun hash-table-weakness (table)
  (nth-value 0 (situ-system::%hash-table-hints table)))

(defun hash-table-synchronized-p (table)
  (nth-value 1 (situ-system::%hash-table-hints table)))

(defmacro with-locked-hash-table ((table) &body body)
  `(progn (hash-table-count ,table) (locally ,@body)))

(defmacro define-hash-table-test (name hash-function)
  `(situ-system::%define-hash-table-test ',name #',hash-function))

(defun array-storage-vector (array)
  "For an array that is not a simple vector, this is a vector that is displaced to it."
  (cond ((array-displacement array) (error "~S is displaced, so it has no storage of its own." array))
        ((typep array '(simple-array * (*))) array)
        (t (make-array (array-total-size array) :element-type (array-element-type array) :displaced-to array))))
