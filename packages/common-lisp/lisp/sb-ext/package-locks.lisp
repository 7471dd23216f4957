(in-package :sb-ext)

;;; Only global definitions are locked, so a lexical one needs no leave.
(declaim (declaration disable-package-locks enable-package-locks))

(deftype package-locked-error () 'package-lock-violation)
(deftype symbol-package-locked-error () 'package-lock-violation)

(defun package-locked-error-symbol (condition)
  (situ-system::%package-lock-symbol condition))

(defun package-implemented-by-list (package)
  (situ-system::%package-implementors package))

(defun package-implements-list (package)
  (remove-if-not (lambda (other) (member (find-package package) (package-implemented-by-list other)))
                 (list-all-packages)))

(defun add-implementation-package (packages-to-add &optional (package *package*))
  (dolist (added (if (listp packages-to-add) packages-to-add (list packages-to-add)))
    (pushnew (or (find-package added) added) (situ-system::%package-implementors package))))

(defun remove-implementation-package (packages-to-remove &optional (package *package*))
  (dolist (removed (if (listp packages-to-remove) packages-to-remove (list packages-to-remove)))
    (setf (situ-system::%package-implementors package)
          (remove (find-package removed) (package-implemented-by-list package)))))

(defmacro without-package-locks (&body body)
  `(let ((situ-system::*%ignoring-package-locks* t)) ,@body))

(defun call-with-unlocked-packages (packages function)
  (let ((locked (mapcar #'find-package (remove-if-not #'package-locked-p packages))))
    (unwind-protect (progn (mapc #'unlock-package locked) (funcall function))
      (mapc #'lock-package (remove-if-not #'package-name locked)))))

(defmacro with-unlocked-packages ((&rest packages) &body body)
  `(call-with-unlocked-packages ',packages (lambda () ,@body)))
