;;;; Starting a program without waiting for it.
;;;;
;;;; The host connects a program only to files, pipes and its own standard streams. Any other stream is served through
;;;; one of those: an input is first copied to a file, and an output is copied from a pipe by WAIT-PROCESS.
(in-package :uiop)

(defclass process-info ()
  ((process :initarg :process)
   (pid :initarg :pid)
   (input-stream :initform nil)
   (output-stream :initform nil)
   (error-output-stream :initform nil)
   (copies :initform '() :documentation "Pairs of a pipe and the stream to which it has yet to be copied.")
   (exit-code :initform nil)
   (signal-code :initform nil)))

(defun process-info-pid (process) (slot-value process 'pid))
(defun process-info-input (process) (slot-value process 'input-stream))
(defun process-info-output (process) (slot-value process 'output-stream))
(defun process-info-error-output (process) (slot-value process 'error-output-stream))

(defun inherited-p (stream channel)
  (eq (underlying-stream stream) (situ-system::%host-stream channel)))

(defun input-redirection (input if-does-not-exist)
  "What %START-PROCESS takes for INPUT, or a stream that it cannot take."
  (etypecase input
    ((member nil :interactive :stream) input)
    ((eql t) (input-redirection *standard-input* if-does-not-exist))
    ((or string pathname) (close (open input :if-does-not-exist if-does-not-exist)) (absolute input))
    (stream (if (inherited-p input :input) :interactive input))))

(defun output-redirection (output channel if-exists)
  "The same for an output. The host always appends to a file, so one that is superseded is emptied here."
  (etypecase output
    ((member nil :interactive :stream) output)
    ((eql :output) (if (eq channel :error) output (error "Only :ERROR-OUTPUT can be sent to :OUTPUT.")))
    ((eql t) (output-redirection (if (eq channel :error) *error-output* *standard-output*) channel if-exists))
    ((or string pathname) (close (open output :direction :output :if-exists if-exists :if-does-not-exist :create))
     (absolute output))
    (stream (if (inherited-p output channel) :interactive output))))

(defun command-words (command)
  (etypecase command
    (string command)
    (cons (mapcar (lambda (word) (if (pathnamep word) (native-namestring word) word)) command))))

(defun launch-program (command &rest options
                       &key input (if-input-does-not-exist :error) output (if-output-exists :supersede) error-output
                         (if-error-output-exists :supersede) (element-type *default-stream-element-type*)
                         (external-format *utf-8-external-format*) directory
                         (environment (situ-system::%environment))
                       &allow-other-keys)
  "COMMAND is a string for the shell, or a list of a program and its arguments."
  (unless (situ-system::%has-processes)
    (not-implemented-error 'launch-program
                           "Only the commands that run a program can start a process, such as ~S." command))
  (let ((input (input-redirection input if-input-does-not-exist)))
    (if (and (streamp input) (not (situ-system::%process-output-p input)))
        (launch-with-input (lambda (file) (copy-stream-to-stream input file :element-type (stream-element-type input)))
                           (stream-element-type input) command options)
        (let ((output (output-redirection output :output if-output-exists))
              (error-output (output-redirection error-output :error if-error-output-exists)))
          (flet ((piped (redirection) (if (streamp redirection) :stream redirection)))
            (destructuring-bind (process pid to-input from-output from-error-output)
                (situ-system::%start-process
                 (command-words command) (if directory (ensure-directory-pathname directory) (getcwd)) environment
                 input (piped output) (piped error-output) element-type external-format)
              (let ((info (make-instance 'process-info :process process :pid pid)))
                (flet ((offer (pipe destination)
                         (cond ((streamp destination) (appendf (slot-value info 'copies) `((,pipe . ,destination))) nil)
                               (t pipe))))
                  (setf (slot-value info 'input-stream) to-input
                        (slot-value info 'output-stream) (offer from-output output)
                        (slot-value info 'error-output-stream) (offer from-error-output error-output)))
                info)))))))

(defun launch-with-input (writer element-type command options)
  "Launches COMMAND on a file that WRITER has filled. The process keeps it open, so its name can be removed."
  (with-temporary-file (:stream stream :pathname file :direction :output :element-type element-type
                        :external-format (getf options :external-format *utf-8-external-format*))
    (funcall writer stream)
    :close-stream
    (apply #'launch-program command :input file options)))

(defun note-ending (process wait)
  "Whether PROCESS has ended."
  (with-slots (exit-code signal-code) process
    (unless exit-code
      (multiple-value-bind (code signal) (situ-system::%process-ending (slot-value process 'process) wait)
        (setf exit-code code signal-code signal)))
    exit-code))

(defun process-alive-p (process)
  (not (note-ending process nil)))

(defun wait-process (process)
  "Returns the exit status. After a signal that is 128 plus its number, and the number is a second value."
  (with-slots (copies exit-code signal-code) process
    (loop while copies
          do (destructuring-bind (pipe . destination) (pop copies)
               (with-open-stream (pipe pipe)
                 (copy-stream-to-stream pipe destination :element-type (stream-element-type pipe)))))
    (note-ending process t)
    (if signal-code (values exit-code signal-code) exit-code)))

(defun terminate-process (process &key urgent)
  (when (process-alive-p process) (situ-system::%signal-process (slot-value process 'process) (if urgent 9 15)))
  (values))

(defun close-streams (process)
  (dolist (stream (list (process-info-input process) (process-info-output process) (process-info-error-output process)))
    (when stream (close stream))))
