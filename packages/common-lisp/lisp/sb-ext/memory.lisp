;;;; Weak references and finalizers. JavaScript clears a weak reference, and runs a finalizer, only between two turns of
;;;; its event loop, and a Lisp program runs within one. So whatever is weakly held stays, and no finalizer is called.
(in-package :sb-ext)

(defvar *after-gc-hooks* '())
(defvar *gc-run-time* 0)

(defun gc (&key full gen &allow-other-keys)
  "The engine collects when it sees fit, so this only runs the hooks."
  (declare (ignore full gen))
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
  object)

(defun cancel-finalization (object)
  object)

(defstruct (weak-pointer (:constructor make-weak-pointer (object)) (:copier nil))
  (object nil :read-only t))

(defun weak-pointer-value (pointer)
  (values (weak-pointer-object pointer) t))

(defmethod print-object ((pointer weak-pointer) stream)
  (print-unreadable-object (pointer stream)
    (format stream "weak pointer: ~S" (weak-pointer-object pointer))))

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
