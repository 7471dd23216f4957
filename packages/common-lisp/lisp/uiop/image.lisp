;;;; Starting and ending a program. No image is ever dumped, but a program may run the hooks itself.
(in-package :uiop)

(always-loaded
  (defvar *command-line-arguments* (situ:arguments))
  (defvar *lisp-interaction* t)
  (defvar *image-dumped-p* nil)
  (defvar *image-restored-p* nil)
  (defvar *image-dump-hook* '())
  (defvar *image-restore-hook* '())
  (defvar *image-prelude* nil)
  (defvar *image-postlude* nil)
  (defvar *image-entry-point* nil)

  (deftype fatal-condition () 'serious-condition))

(defmacro with-fatal-condition-handler ((&optional) &body body)
  `(call-with-fatal-condition-handler (lambda () ,@body)))

(defun argv0 () "situ")
(defun raw-command-line-arguments () (cons (argv0) (situ:arguments)))
(defun command-line-arguments (&optional (arguments (raw-command-line-arguments))) (rest arguments))
(defun setup-command-line-arguments () (setf *command-line-arguments* (command-line-arguments)))

(defun quit (&optional (status 0) (finish-output t))
  (when finish-output (finish-outputs))
  (situ:exit status))

(defun die (status control &rest arguments)
  (format! *stderr* "~&~?~&" control arguments)
  (quit status))

(defun shell-boolean-exit (success)
  (quit (if success 0 1)))

(defun raw-print-backtrace (&key (stream *debug-io*) count condition)
  (declare (ignore condition))
  (situ-system::%print-backtrace stream count))

(defun print-backtrace (&key (stream *standard-output*) count &allow-other-keys)
  (situ-system::%print-backtrace stream count))

(defun print-condition-backtrace (condition &key (stream *stderr*) count)
  (print-backtrace :stream stream :count count)
  (when condition (safe-format! stream "~&The condition was: ~A~%" condition)))

(defun fatal-condition-p (condition)
  (typep condition 'fatal-condition))

(defun handle-fatal-condition (condition)
  (when *lisp-interaction* (invoke-debugger condition))
  (print-backtrace :stream *stderr*)
  (die 99 "Fatal condition: ~A" condition))

(defun call-with-fatal-condition-handler (function)
  (handler-bind ((fatal-condition #'handle-fatal-condition)) (funcall function)))

(defun register-image-dump-hook (hook &optional call-now-p)
  (register-hook-function '*image-dump-hook* hook call-now-p))

(defun register-image-restore-hook (hook &optional (call-now-p t))
  (register-hook-function '*image-restore-hook* hook call-now-p))

(defun call-image-dump-hook () (call-functions *image-dump-hook*))
(defun call-image-restore-hook () (call-functions (reverse *image-restore-hook*)))

(defun restore-image (&key (lisp-interaction *lisp-interaction*) (restore-hook *image-restore-hook*)
                        (prelude *image-prelude*) (entry-point *image-entry-point*)
                        (if-already-restored '(cerror "Restore it again.")))
  "Runs the hooks, the prelude and the entry point. Without LISP-INTERACTION, the process then ends."
  (when *image-restored-p*
    (unless if-already-restored (return-from restore-image nil))
    (call-function if-already-restored "The image has been restored already."))
  (setf *lisp-interaction* lisp-interaction *image-restore-hook* restore-hook *image-prelude* prelude
        *image-entry-point* entry-point *image-restored-p* t)
  (with-fatal-condition-handler ()
    (call-image-restore-hook)
    (standard-eval-thunk prelude)
    (let ((results (multiple-value-list (if entry-point (call-function entry-point) t))))
      (if lisp-interaction (values-list results) (shell-boolean-exit (first results))))))

(defun refuse-image (function file)
  (not-implemented-error function
                         "It cannot save an image in ~A. `situ build --bundle` writes a system to one file." file))

(defun dump-image (file &key &allow-other-keys)
  (refuse-image 'dump-image file))

(defun create-image (file inputs &key &allow-other-keys)
  (declare (ignore inputs))
  (refuse-image 'create-image file))
