;;;; Running a program to its end, with its input and outputs given to processors.
(in-package :uiop)

(always-loaded
  (defgeneric slurp-input-stream (processor input &key &allow-other-keys)
    (:documentation "Reads INPUT as a keyword says, or copies it to a stream or a file, or gives it to a function.")
    (:method (processor input &rest options) (apply #'slurp-by-kind processor input options)))

  (defgeneric vomit-output-stream (processor output &key &allow-other-keys)
    (:documentation "Writes a string, a stream or a file to OUTPUT, or gives OUTPUT to a function.")
    (:method (processor output &rest options) (apply #'vomit-by-kind processor output options))))

(define-condition subprocess-error (error)
  ((code :initarg :code :initform nil :reader subprocess-error-code)
   (command :initarg :command :initform nil :reader subprocess-error-command)
   (process :initarg :process :initform nil :reader subprocess-error-process))
  (:report (lambda (condition stream)
             (format stream "The command ~S ended with the status ~A."
                     (subprocess-error-command condition) (subprocess-error-code condition)))))

(defun copy-with-options (input output &key linewise prefix (element-type (stream-element-type input)) buffer-size
                          &allow-other-keys)
  (copy-stream-to-stream input output :linewise linewise :prefix prefix :element-type element-type
                                      :buffer-size buffer-size))

(defun slurp-by-kind (processor input &rest options &key stripped count (at 0) (if-exists :supersede)
                                                      (element-type (stream-element-type input))
                                                      (external-format *utf-8-external-format*) &allow-other-keys)
  (typecase processor
    (null nil)
    ((member :string string) (slurp-stream-string input :stripped stripped))
    ((eql :lines) (slurp-stream-lines input :count count))
    ((eql :line) (slurp-stream-line input :at at))
    ((eql :forms) (slurp-stream-forms input :count count))
    ((eql :form) (slurp-stream-form input :at at))
    ((eql t) (apply #'copy-with-options input *standard-output* options))
    (stream (apply #'copy-with-options input processor options))
    (pathname (with-output-file (file processor :if-exists if-exists :element-type element-type
                                                :external-format external-format)
                (apply #'copy-with-options input file options)))
    ((cons (or function (and symbol (satisfies fboundp) (not (eql string)))))
     (apply (first processor) input (rest processor)))
    (cons (apply #'slurp-input-stream (first processor) input (rest processor)))
    ((or function (and symbol (satisfies fboundp))) (funcall processor input))
    (t (error "~S does not say what to do with an output." processor))))

(defun vomit-by-kind (processor output &rest options &key fresh-line terpri (element-type (stream-element-type output))
                                                       (external-format *utf-8-external-format*) &allow-other-keys)
  (typecase processor
    (null nil)
    (string (write-string processor output)
     (when fresh-line (fresh-line output))
     (when terpri (terpri output))
     (values))
    ((eql t) (apply #'copy-with-options *standard-input* output options))
    (stream (apply #'copy-with-options processor output options))
    (pathname (with-input-file (file processor :element-type element-type :external-format external-format)
                (apply #'copy-with-options file output options)))
    ((cons (or function (and symbol (satisfies fboundp)))) (apply (first processor) output (rest processor)))
    (cons (apply #'vomit-output-stream (first processor) output (rest processor)))
    ((or function (and symbol (satisfies fboundp))) (funcall processor output))
    (t (error "~S does not say what to give as an input." processor))))

(defun processor-p (redirection)
  "Whether LAUNCH-PROGRAM cannot take it as it is."
  (when (eq redirection :stream) (error "RUN-PROGRAM cannot return a :STREAM. LAUNCH-PROGRAM can."))
  (not (typep redirection '(or (member nil t :interactive :output) string pathname stream))))

(defun slurp-pipe (processor pipe)
  (when pipe
    (with-open-stream (pipe pipe)
      (prog1 (slurp-input-stream processor pipe)
        ;; A program that has only a little more to say is not to die of a closed pipe.
        (ignore-errors (read-sequence (make-array 65536 :element-type (stream-element-type pipe)) pipe))))))

(defun run-program (command &rest options &key ignore-error-status force-shell input output error-output
                                            (element-type *default-stream-element-type*) &allow-other-keys)
  "Returns what became of the output, what became of the error output, and the exit status."
  (let* ((line (if force-shell (escape-shell-command (command-words command)) command))
         (options (list* :output (if (processor-p output) :stream output)
                         :error-output (if (processor-p error-output) :stream error-output)
                         options))
         (process (if (processor-p input)
                      (launch-with-input (lambda (file) (vomit-output-stream input file)) element-type line options)
                      (apply #'launch-program line options))))
    (unwind-protect
         (let* ((result (slurp-pipe output (process-info-output process)))
                (error-result (slurp-pipe error-output (process-info-error-output process)))
                (status (wait-process process)))
           (unless (or ignore-error-status (zerop status))
             (cerror "Go on all the same." 'subprocess-error :command command :code status :process process))
           (values result error-result status))
      (terminate-process process)
      (close-streams process))))
