;;; Package locks.

(require :sb-ext)

(test-error "a standard symbol is locked" (defun debug () 1) situ:package-lock-violation)
(test "the error can be continued from" (progn (handler-bind ((package-error #'continue)) (defun debug () 1)) (debug)) 1)
(test-error "which leaves the lock" (defun symbol () 2) package-error)
(test "the lock can be lifted for a while" (progn (sb-ext:with-unlocked-packages (:cl) (defun symbol () 2)) (list (symbol) (situ:package-locked-p :cl))) (2 t))
(test "or all locks" (progn (sb-ext:without-package-locks (defmacro space () 3)) (eval '(space))) 3)
(test-error "what is open coded stays" (sb-ext:without-package-locks (defun car (x) x)) package-error)

(defpackage :closed (:lock t) (:export #:name))
(defpackage :friend (:implement :closed))
(defun define-from (package) (let ((*package* (find-package package))) (eval '(defun closed:name () 4))))
(test "a program's own lock" (handler-case (define-from :cl-user) (sb-ext:symbol-package-locked-error (e) (sb-ext:package-locked-error-symbol e))) closed:name)
(test "does not hold for its implementors" (list (define-from :closed) (define-from :friend)) (closed:name closed:name))
(test-error "it keeps the package as it is" (unexport 'closed:name :closed) situ:package-lock-violation)
(test "even from new symbols" (list (symbol-name (intern "NAME" :closed)) (ignore-errors (intern "NEW" :closed))) ("NAME" nil))
(test "but not from its own definition" (package-name (defpackage :closed (:lock t) (:nicknames :shut) (:export #:name #:other))) "CLOSED")
(test "and can be lifted" (progn (situ:unlock-package :closed) (define-from :cl-user)) closed:name)
(test "a name that SITU exports can be defined" (progn (defun situ:map-dependents () :mine) (funcall 'situ:map-dependents)) :mine)
