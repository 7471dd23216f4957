;;;; The process that the image runs in, and its files.
(in-package :sb-ext)

(defvar *posix-argv* (cons "situ" (situ:arguments)))
(defvar *core-pathname* nil)
(defvar *runtime-pathname* nil)
(defvar *init-hooks* '())
(defvar *save-hooks* '())
(defvar *ed-functions* '())
(defvar *default-external-format* :utf-8)

(defvar *module-provider-functions* '())

(defun provide-module (name)
  (some (lambda (provider) (funcall provider name)) *module-provider-functions*))

(pushnew 'provide-module situ:*module-providers*)

(defvar *exit-hooks* '())

(defun run-exit-hooks ()
  (mapc #'funcall (shiftf *exit-hooks* '())))

(setf situ-system::*%exit-hook* 'run-exit-hooks)

(defun exit (&key code abort timeout)
  (declare (ignore timeout))
  (when abort
    (setf *exit-hooks* '()))
  (situ:exit (ldb (byte 8 0) (or code (if abort 1 0)))))

(defun quit (&key recklessly-p (unix-status 0))
  (exit :code unix-status :abort recklessly-p))

(defun save-lisp-and-die (file &key &allow-other-keys)
  (declare (ignore file))
  (unsupported 'save-lisp-and-die "an image cannot be saved"))

(defun exit-from-debugger (condition hook)
  (declare (ignore hook))
  (format *error-output* "~&Unhandled ~S: ~A~%" (type-of condition) condition)
  (situ-system::%print-backtrace *error-output* 20)
  (exit :code 1))

(defun disable-debugger ()
  (setf *invoke-debugger-hook* 'exit-from-debugger)
  (values))

(defun enable-debugger ()
  (when (eq *invoke-debugger-hook* 'exit-from-debugger)
    (setf *invoke-debugger-hook* nil))
  (values))

(defun posix-getenv (name)
  (situ:environment-variable name))

(defun posix-environ ()
  (situ-system::%environment))

(defun native-namestring (pathname &key as-file)
  (let ((name (situ:native-namestring pathname)))
    (if (and as-file (string/= name "/")) (string-right-trim "/" name) name)))

(defun parse-native-namestring (thing &optional host defaults &key (start 0) end junk-allowed as-directory)
  (declare (ignore host defaults junk-allowed))
  (if (stringp thing)
      (let ((name (subseq thing start end)))
        (values (situ:parse-native-namestring (if (and as-directory (string/= name "")) (format nil "~A/" name) name))
                (or end (length thing))))
      (values (pathname thing) start)))

(defun native-pathname (pathspec)
  (values (parse-native-namestring pathspec)))

(defun missing-file-p (condition)
  (not (ignore-errors (probe-file (file-error-pathname condition)))))

(deftype file-does-not-exist () '(and file-error (satisfies missing-file-p)))
(deftype file-exists () '(and file-error (not file-does-not-exist)))

(defun delete-directory (pathspec &key recursive)
  (let ((directory (parse-native-namestring (native-namestring (merge-pathnames pathspec)) nil nil :as-directory t)))
    (if recursive
        (situ-system::%delete-tree (progn (truename directory) directory))
        (delete-file directory))
    directory))
