;;;; The conditions of the utilities.
(in-package :uiop)

(define-condition no-such-package-error (type-error) ()
  (:report (lambda (condition stream) (format stream "There is no package named ~A." (type-error-datum condition)))))

(defun package-designator (condition)
  (type-error-datum condition))

(define-condition simple-style-warning (simple-condition style-warning) ())

(defun style-warn (datum &rest arguments)
  (if (stringp datum)
      (warn 'simple-style-warning :format-control datum :format-arguments arguments)
      (apply #'warn datum arguments)))

(define-condition not-implemented-error (situ-system::%unsupported) ())
(define-condition parameter-error (simple-error) ())

(defun not-implemented-error (functionality &optional control &rest arguments)
  (error 'not-implemented-error :format-control "~S does not work on Situ.~@[ ~?~]"
                                :format-arguments (list functionality control arguments)))

(defun parameter-error (control functionality &rest arguments)
  (error 'parameter-error :format-control control :format-arguments (cons functionality arguments)))

(defun match-condition-p (pattern condition)
  (etypecase pattern
    (symbol (typep condition pattern))
    (simple-vector (let ((type (find-symbol* (svref pattern 0) (svref pattern 1) nil)))
                     (and type (typep condition type))))
    (function (funcall pattern condition))
    (string (and (typep condition 'simple-condition) (equal pattern (simple-condition-format-control condition))))))

(defun match-any-condition-p (condition patterns)
  (some (lambda (pattern) (match-condition-p pattern condition)) patterns))
