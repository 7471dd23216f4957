;;;; The parts of ASDF's interface that Situ's own building does not use: older names, and views of a plan.
(in-package :asdf)

(always-loaded
  (defvar *asdf-verbose* nil)

  (defgeneric needed-in-image-p (operation component)
    (:method (operation component) (null (output-files operation component))))

  (defgeneric traverse (operation component &key &allow-other-keys)
    (:method (operation component &rest options &key plan-class)
      (plan-actions (apply #'make-plan plan-class operation component options)))))

(defun upgrade-asdf ()
  "Situ's own ASDF is the only one that runs on it."
  nil)

(defun plan-actions (plan)
  "The actions that have been performed for PLAN, or else those that are out of date."
  (with-slots (steps forced-p) plan
    (let ((due (make-hash-table))
          (performed (some #'action-stamp steps)))
      (flet ((due-p (action)
               (let ((outputs (output-files (action-operation action) (action-component action))))
                 (setf (action-stamp action) (compute-stamp action outputs))
                 (or (funcall forced-p (component-system (action-component action)))
                     (not (up-to-date-p action outputs))
                     (and (not outputs) (some (lambda (other) (gethash other due)) (action-dependencies action)))))))
        (prog1 (loop for action in steps
                     when (if performed (action-performed action) (setf (gethash action due) (due-p action)))
                       collect (action-pair action))
          (unless performed (dolist (action steps) (setf (action-stamp action) nil))))))))

(defun map-direct-dependencies (operation component function)
  (loop for (needed . other) in (direct-dependencies operation component) do (funcall function needed other)))

(defun find-operation (context designator)
  (declare (ignore context))
  (make-operation designator))

(defun operation-on-warnings (operation) (declare (ignore operation)) *compile-file-warnings-behaviour*)
(defun operation-on-failure (operation) (declare (ignore operation)) *compile-file-failure-behaviour*)

(defun (setf operation-on-warnings) (behaviour operation)
  (declare (ignore operation))
  (setf *compile-file-warnings-behaviour* behaviour))

(defun (setf operation-on-failure) (behaviour operation)
  (declare (ignore operation))
  (setf *compile-file-failure-behaviour* behaviour))

(defun component-children-by-name (parent)
  (let ((table (make-hash-table :test 'equal)))
    (dolist (child (component-children parent) table) (setf (gethash (component-name child) table) child))))

(defun component-load-dependencies (component) (component-sideway-dependencies component))
(defun component-description (component) (system-description component))
(defun component-long-description (component) (system-long-description component))
(defun (setf component-description) (text component) (setf (system-description component) text))
(defun (setf component-long-description) (text component) (setf (system-long-description component) text))
(defun component-properties (component) (slot-value component 'properties))
(defun builtin-system-p (system) (slot-value system 'builtin-system-p))
(defun system-definition-pathname (designator) (system-source-file designator))
(defun (setf system-source-file) (file system) (setf (slot-value system 'source-file) file))
(defun registered-systems* () (mapcar #'registered-system (registered-systems)))
(defun clear-registered-systems () (mapc #'clear-system (registered-systems)) (values))
(defun register-system-definition (name &rest options) (define-system name options))
(defun load-sysdef (name pathname) (load-asd pathname :name name))
(defun sysdef-error (control &rest arguments) (apply #'definition-error control arguments))

(defun component-parent-pathname (component)
  (and (component-parent component) (component-pathname (component-parent component))))

(defun resolve-dependency-name (component name &optional version)
  (resolve-dependency-spec component (if version (list :version name version) name)))

(defun probe-asd (name directory &key truename)
  (probe-file* (make-pathname :name name :type "asd" :defaults directory) :truename truename))

(defun collect-sub*directories-asd-files (directory &key (exclude *default-source-registry-exclusions*) collect
                                          &allow-other-keys)
  (maphash (lambda (name file) (when (stringp name) (funcall collect file))) (index-tree directory exclude)))

(defun run-shell-command (control &rest arguments)
  "Returns the exit status. The output goes to *VERBOSE-OUT*."
  (let ((command (apply #'format nil control arguments)))
    (asdf-message "; $ ~A~%" command)
    (nth-value 2 (run-program command :output *verbose-out* :ignore-error-status t))))
