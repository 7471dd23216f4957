;;;; Compiling and loading one file.
(in-package :uiop)

(always-loaded
  (defvar *compile-file-failure-behaviour* :error
    "What follows when compiling a file gives an error or a full warning: :ERROR, :WARN or :IGNORE.")
  (defvar *compile-file-warnings-behaviour* :ignore
    "The same for style warnings, which the compiler has shown already.")
  (defvar *compile-check* nil)
  (defvar *base-build-directory* nil)
  (defvar *optimization-settings* nil)
  (defvar *previous-optimization-settings* nil)
  (defvar *uninteresting-conditions* '())
  (defvar *uninteresting-compiler-conditions* '())
  (defvar *uninteresting-loader-conditions* '())
  (defvar *usual-uninteresting-conditions* '())
  (defvar *warnings-file-type* nil)

  (defun call-with-muffled-compiler-conditions (function)
    (call-with-muffled-conditions function (append *uninteresting-conditions* *uninteresting-compiler-conditions*)))

  (defun call-with-muffled-loader-conditions (function)
    (call-with-muffled-conditions function (append *uninteresting-conditions* *uninteresting-loader-conditions*))))

(define-condition compile-condition (condition)
  ((context-format :initarg :context-format :initform nil)
   (context-arguments :initarg :context-arguments :initform '())
   (description :initarg :description :initform nil))
  (:report (lambda (condition stream)
             (with-slots (context-format context-arguments description) condition
               (format stream "~A~@[ while ~?~]." (or description "The compilation failed")
                       context-format context-arguments)))))
(define-condition compile-file-error (compile-condition error) ())
(define-condition compile-failed-error (compile-condition error) ())
(define-condition compile-warned-error (compile-condition error) ())
(define-condition compile-failed-warning (compile-condition warning) ())
(define-condition compile-warned-warning (compile-condition warning) ())

(defmacro with-muffled-compiler-conditions ((&optional) &body body)
  `(call-with-muffled-compiler-conditions (lambda () ,@body)))

(defmacro with-muffled-loader-conditions ((&optional) &body body)
  `(call-with-muffled-loader-conditions (lambda () ,@body)))

(defmacro with-optimization-settings ((&optional (settings '*optimization-settings*)) &body body)
  `(call-with-optimization-settings ,settings (lambda () ,@body)))

(defmacro with-saved-deferred-warnings ((file &key source-namestring) &body body)
  `(progn ,source-namestring (call-with-saved-deferred-warnings ,file (lambda () ,@body))))

(defun load-pathname () *load-pathname*)
(defun current-lisp-file-pathname () (or *compile-file-pathname* *load-pathname*))
(defun compile-file-type (&key &allow-other-keys) (pathname-type (compile-file-pathname "file.lisp")))
(defun lispize-pathname (designator) (make-pathname :type "lisp" :defaults designator))

(defun call-around-hook (hook function)
  (call-function (or hook 'funcall) function))

(defun get-optimization-settings ()
  (situ:declaration-information 'optimize))

(defun proclaim-optimization-settings ()
  (proclaim `(optimize ,@*optimization-settings*))
  (setf *previous-optimization-settings* (get-optimization-settings)))

(defun call-with-optimization-settings (settings function)
  (let ((before (get-optimization-settings)))
    (proclaim `(optimize ,@settings))
    (unwind-protect (funcall function) (proclaim `(optimize ,@before)))))

(defun check-lisp-compile-warnings (warnings-p failure-p &optional context-format context-arguments)
  (flet ((react (behaviour error warning description)
           (let ((details (list :description description :context-format context-format
                                :context-arguments context-arguments)))
             (case behaviour
               (:error (apply #'error error details))
               (:warn (apply #'warn warning details))))))
    (when failure-p
      (react *compile-file-failure-behaviour* 'compile-failed-error 'compile-failed-warning
             "The compiler gave errors or warnings"))
    (when warnings-p
      (react *compile-file-warnings-behaviour* 'compile-warned-error 'compile-warned-warning
             "The compiler gave warnings"))))

(defun check-lisp-compile-results (output warnings-p failure-p &optional context-format context-arguments)
  (unless output (error 'compile-file-error :context-format context-format :context-arguments context-arguments))
  (check-lisp-compile-warnings warnings-p failure-p context-format context-arguments))

(defun compile-file-pathname* (source &key output-file &allow-other-keys)
  (if (absolute-pathname-p output-file)
      (compile-file-pathname source :output-file output-file)
      (funcall *output-translation-function* (compile-file-pathname source :output-file output-file))))

(defun compile-file* (source &rest options &key (compile-check *compile-check*) output-file warnings-file
                      &allow-other-keys)
  "Like COMPILE-FILE, but the output comes into being only if the compilation is acceptable."
  (let* ((output (ensure-directories-exist (compile-file-pathname* source :output-file output-file)))
         (staging (tmpize-pathname output))
         (options (list* :output-file staging (remove-plist-keys '(:output-file :compile-check :warnings-file) options))))
    (unwind-protect
         (multiple-value-bind (written warnings-p failure-p)
             (with-enough-pathname (source :defaults *base-build-directory*)
               (with-saved-deferred-warnings (warnings-file)
                 (with-muffled-compiler-conditions () (apply #'compile-file source :allow-other-keys t options))))
           (let ((acceptable (and written
                                  (not (and failure-p (eq *compile-file-failure-behaviour* :error)))
                                  (not (and warnings-p (eq *compile-file-warnings-behaviour* :error)))
                                  (or (not compile-check) (apply #'call-function compile-check source options)))))
             (when acceptable (rename-file-overwriting-target staging output))
             (values (and acceptable (truename output)) warnings-p failure-p)))
      (delete-file-if-exists staging))))

(defun load* (source &rest options)
  (with-muffled-loader-conditions () (apply #'load source options)))

;;; Warnings that wait for the end of a compilation unit cannot be saved. UIOP's interface allows for such a Lisp: the
;;; type of its warnings files is NIL, and there are never any warnings to save.
(defun warnings-file-type (&optional implementation-type)
  (declare (ignore implementation-type))
  nil)

(defun warnings-file-p (file &optional implementation-type)
  (and *warnings-file-type* (not implementation-type) (equal (pathname-type file) *warnings-file-type*)))

(defun enable-deferred-warnings-check () (setf *warnings-file-type* (warnings-file-type)))
(defun disable-deferred-warnings-check () (setf *warnings-file-type* nil))
(defun reify-deferred-warnings () '())
(defun reset-deferred-warnings () nil)

(defun unreify-deferred-warnings (warnings)
  (when warnings (not-implemented-error 'unreify-deferred-warnings "It cannot restore another Lisp's warnings.")))

(defun save-deferred-warnings (file)
  (with-output-file (stream file :if-exists :supersede) (print (reify-deferred-warnings) stream)))

(defun call-with-saved-deferred-warnings (file function)
  (multiple-value-prog1 (funcall function)
    (when file (save-deferred-warnings file))))

(defun check-deferred-warnings (files &optional context-format context-arguments)
  (declare (ignore context-format context-arguments))
  (dolist (file files) (unreify-deferred-warnings (safe-read-file-form file))))
