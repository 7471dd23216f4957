;;;; SBCL's threads, for an image that has one. Locks and semaphores keep their state, so that a program which merely
;;;; guards itself against other threads runs. A wait that only another thread could end is an error, unless it has a
;;;; timeout.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :sb-ext))

(defpackage :sb-thread
  (:use :common-lisp)
  (:import-from :sb-ext #:unsupported)
  (:export #:*current-thread* #:thread #:thread-name #:thread-alive-p #:thread-ephemeral-p #:main-thread #:main-thread-p
           #:list-all-threads #:make-thread #:join-thread #:interrupt-thread #:terminate-thread #:abort-thread
           #:return-from-thread #:thread-yield #:symbol-value-in-thread #:release-foreground #:with-new-session
           #:thread-error #:thread-error-thread #:thread-deadlock #:join-thread-error #:interrupt-thread-error
           #:mutex #:make-mutex #:mutex-name #:mutex-owner #:mutex-value #:holding-mutex-p #:grab-mutex #:get-mutex
           #:release-mutex #:with-mutex #:with-recursive-lock
           #:waitqueue #:make-waitqueue #:waitqueue-name #:condition-wait #:condition-notify #:condition-broadcast
           #:semaphore #:make-semaphore #:semaphore-name #:semaphore-count #:signal-semaphore #:try-semaphore
           #:wait-on-semaphore #:semaphore-notification #:make-semaphore-notification #:semaphore-notification-status
           #:clear-semaphore-notification #:barrier))

(in-package :sb-thread)

;;; Threads

(defstruct (thread (:constructor new-thread (name)) (:copier nil) (:predicate nil))
  name)

(defmethod print-object ((thread thread) stream)
  (print-unreadable-object (thread stream :type t)
    (format stream "~S RUNNING" (thread-name thread))))

(defvar *initial-thread* (new-thread "main thread"))
(defvar *current-thread* *initial-thread*)

(define-condition thread-error (error)
  ((thread :initarg :thread :initform *current-thread* :reader thread-error-thread)))

(define-condition simple-thread-error (simple-condition thread-error) ())
(define-condition thread-deadlock (simple-thread-error) ())
(define-condition join-thread-error (simple-thread-error) ())
(define-condition interrupt-thread-error (simple-thread-error) ())

(defun main-thread () *initial-thread*)
(defun main-thread-p (&optional (thread *current-thread*)) (eq thread *initial-thread*))
(defun list-all-threads () (list *initial-thread*))
(defun thread-alive-p (thread) (main-thread-p thread))
(defun thread-ephemeral-p (thread) (not (main-thread-p thread)))
(defun thread-yield () nil)
(defun release-foreground (&optional next) (declare (ignore next)) nil)

(defun make-thread (function &key name arguments)
  (declare (ignore function name arguments))
  (unsupported 'make-thread "an image has one thread"))

(defun join-thread (thread &key default timeout)
  (declare (ignore default timeout))
  (error 'join-thread-error :thread thread :format-control "A thread cannot join itself."))

(defun interrupt-thread (thread function)
  (check-type thread thread)
  (funcall function)
  nil)

(defun abort-thread (&key allow-exit)
  (unless allow-exit (error 'simple-thread-error :format-control "The main thread cannot be aborted."))
  (sb-ext:exit :code 1))

(defun terminate-thread (thread)
  (interrupt-thread thread (lambda () (abort-thread :allow-exit t))))

(defmacro return-from-thread (values-form &key allow-exit)
  `(progn ,values-form (abort-thread :allow-exit ,allow-exit)))

(defun symbol-value-in-thread (symbol thread &optional (errorp t))
  (check-type thread thread)
  (if (or errorp (boundp symbol)) (values (symbol-value symbol) t) (values nil nil)))

(defun (setf symbol-value-in-thread) (value symbol thread &optional errorp)
  (declare (ignore errorp))
  (check-type thread thread)
  (set symbol value))

(defmacro with-new-session (arguments &body body)
  (declare (ignore arguments))
  `(progn ,@body))

(defmacro barrier ((kind) &body forms)
  (declare (ignore kind))
  `(progn ,@forms))

(defun wait-in-vain (object timeout)
  (unless timeout
    (error 'thread-deadlock :format-control "Waiting for ~S would never end, since an image has one thread."
                            :format-arguments (list object)))
  (sleep timeout)
  nil)

;;; Mutexes

(defstruct (mutex (:constructor make-mutex (&key name)) (:copier nil) (:predicate nil))
  name owner)

(defun mutex-value (mutex) (mutex-owner mutex))
(defun holding-mutex-p (mutex) (and (mutex-owner mutex) t))

(defun grab-mutex (mutex &key (waitp t) timeout)
  (declare (ignore timeout))
  (cond ((not (mutex-owner mutex)) (setf (mutex-owner mutex) *current-thread*) t)
        (waitp (error 'thread-deadlock :format-control "~S is already held by this thread." :format-arguments (list mutex)))))

(defun get-mutex (mutex &optional new-owner (waitp t) timeout)
  (declare (ignore new-owner))
  (grab-mutex mutex :waitp waitp :timeout timeout))

(defun release-mutex (mutex &key (if-not-owner :punt))
  (unless (shiftf (mutex-owner mutex) nil)
    (case if-not-owner
      (:warn (warn "~S is released, but was not held." mutex))
      (:error (error 'simple-thread-error :format-control "~S is not held." :format-arguments (list mutex)))))
  nil)

(defun call-with-mutex (function mutex wait-p timeout)
  (when (grab-mutex mutex :waitp wait-p :timeout timeout)
    (unwind-protect (funcall function) (release-mutex mutex))))

(defun call-with-recursive-lock (function mutex wait-p timeout)
  (if (holding-mutex-p mutex) (funcall function) (call-with-mutex function mutex wait-p timeout)))

(defmacro with-mutex ((mutex &key (wait-p t) timeout value) &body body)
  (declare (ignore value))
  `(call-with-mutex (lambda () ,@body) ,mutex ,wait-p ,timeout))

(defmacro with-recursive-lock ((mutex &key (wait-p t) timeout) &body body)
  `(call-with-recursive-lock (lambda () ,@body) ,mutex ,wait-p ,timeout))

;;; Condition variables

(defstruct (waitqueue (:constructor make-waitqueue (&key name)) (:copier nil) (:predicate nil))
  name)

(defun condition-wait (queue mutex &key timeout)
  "After a timeout, MUTEX is not held."
  (wait-in-vain queue timeout)
  (release-mutex mutex :if-not-owner :error))

(defun condition-notify (queue &optional (count 1))
  (check-type queue waitqueue)
  (check-type count (integer 1))
  nil)

(defun condition-broadcast (queue)
  (condition-notify queue))

;;; Semaphores

(defstruct (semaphore (:constructor make-semaphore (&key name (count 0))) (:copier nil) (:predicate nil))
  name
  (count 0 :type unsigned-byte))

(defstruct (semaphore-notification (:constructor make-semaphore-notification ()) (:copier nil) (:predicate nil))
  status)

(defun clear-semaphore-notification (notification)
  (setf (semaphore-notification-status notification) nil))

(defun signal-semaphore (semaphore &optional (n 1))
  (incf (semaphore-count semaphore) n)
  nil)

(defun try-semaphore (semaphore &optional (n 1) notification)
  (when (>= (semaphore-count semaphore) n)
    (when notification (setf (semaphore-notification-status notification) t))
    (decf (semaphore-count semaphore) n)))

(defun wait-on-semaphore (semaphore &key (n 1) timeout notification)
  (or (try-semaphore semaphore n notification) (wait-in-vain semaphore timeout)))
