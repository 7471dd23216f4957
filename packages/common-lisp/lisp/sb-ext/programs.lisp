;;;; Other programs, which UIOP starts. It is loaded by the first call.
(in-package :sb-ext)

(defun call-uiop (name &rest arguments)
  (require :uiop)
  (apply (find-symbol (string name) :uiop) arguments))

(defstruct (process (:constructor make-process (info)) (:copier nil))
  (info nil :read-only t)
  plist)

(defun process-pid (process) (call-uiop :process-info-pid (process-info process)))
(defun process-input (process) (call-uiop :process-info-input (process-info process)))
(defun process-output (process) (call-uiop :process-info-output (process-info process)))
(defun process-error (process) (call-uiop :process-info-error-output (process-info process)))
(defun process-alive-p (process) (call-uiop :process-alive-p (process-info process)))

(defun process-ending (process)
  "The status, and the code that the process exited with or the signal that ended it."
  (if (process-alive-p process)
      (values :running nil)
      (multiple-value-bind (code signal) (call-uiop :wait-process (process-info process))
        (values (if signal :signaled :exited) (or signal code)))))

(defun process-status (process) (nth-value 0 (process-ending process)))
(defun process-exit-code (process) (nth-value 1 (process-ending process)))

(defun process-wait (process &optional check-for-stopped)
  (declare (ignore check-for-stopped))
  (call-uiop :wait-process (process-info process))
  process)

(defun process-close (process)
  (call-uiop :close-streams (process-info process))
  process)

(defun process-kill (process signal &optional whom)
  (declare (ignore whom))
  (unless (member signal '(9 15))
    (unsupported 'process-kill "it sends only the signals 9 and 15"))
  (when (process-alive-p process)
    (call-uiop :terminate-process (process-info process) :urgent (= signal 9))
    t))

(defun run-program (program arguments
                    &key search (wait t) input if-input-does-not-exist output (if-output-exists :error) (error :output)
                      (if-error-exists :error) (environment (posix-environ)) directory (external-format :default) pty
                      status-hook)
  (when (or pty status-hook)
    (unsupported 'run-program "it takes neither :PTY nor :STATUS-HOOK"))
  (flet ((redirection (target) (if (eq target t) :interactive target)))
    (let* ((name (if (stringp program) program (native-namestring program)))
           (process (make-process
                     (call-uiop :launch-program
                                (cons (if (or search (find #\/ name)) name (format nil "./~A" name)) arguments)
                                :input (redirection input) :output (redirection output) :error-output (redirection error)
                                :if-input-does-not-exist (or if-input-does-not-exist :error)
                                :if-output-exists if-output-exists :if-error-output-exists if-error-exists
                                :environment environment :directory directory :external-format external-format))))
      (if wait (process-wait process) process))))
