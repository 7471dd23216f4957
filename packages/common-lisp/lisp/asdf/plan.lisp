;;;; Putting actions in order, and performing those that are out of date.
;;;;
;;;; An action's stamp is a digest of Situ's build, of the files that it reads, and of the stamps of the actions that it
;;;; depends on. It is up to date if it was last performed with the same stamp. Dates play no part.
(in-package :asdf)

(defstruct (action (:constructor new-action (pair)) (:copier nil) (:predicate nil))
  pair                                  ; programs know an action as just this: its operation and its component
  (dependencies :unknown)
  stamp
  performed)

(defun make-action (operation component) (cons operation component))
(defun action-operation (action) (car (if (consp action) action (action-pair action))))
(defun action-component (action) (cdr (if (consp action) action (action-pair action))))

(defclass plan () ())

(defclass sequential-plan (plan)
  ((steps :initarg :steps :reader plan-steps :documentation "All the actions, even those that are up to date.")
   (forced-p :initarg :forced-p :documentation "Tells of a system whether its actions are performed in any case.")))

(defvar *plan-class* 'sequential-plan)

(defun circular-dependency (actions)
  "ACTIONS are those of a circle, the latest first."
  (error 'circular-dependency :components (remove-duplicates (reverse (mapcar #'action-component actions)) :from-end t)))

(defun direct-dependencies (operation component)
  "Pairs of an operation and a component."
  (call-attempting (component-family component)
                   (lambda ()
                     (loop for (needed . dependencies) in (component-depends-on operation component)
                           nconc (loop for dependency in dependencies
                                       for other = (resolve-dependency-spec component dependency)
                                       when (and other (component-enabled-p other))
                                         collect (cons (make-operation needed) other))))))

(defun ordered-actions (operation component)
  "The actions that it takes to perform OPERATION on COMPONENT, each after those that it depends on."
  (let ((actions (make-hash-table :test 'equal))
        (plan '()))
    (labels ((visit (operation component path)
               (let ((known (gethash (cons operation component) actions)))
                 (cond ((null known) (add (new-action (cons operation component)) path))
                       ((listp (action-dependencies known)) known)
                       (t (circular-dependency (ldiff path (rest (member known path))))))))
             (add (action path)
               (let ((operation (action-operation action))
                     (component (action-component action)))
                 (setf (gethash (cons operation component) actions) action
                       (action-dependencies action)
                       (loop for (needed . other) in (direct-dependencies operation component)
                             collect (visit needed other (cons action path))))
                 (push action plan)
                 action)))
      (when (call-reading (component-family component) (lambda () (component-enabled-p component)))
        (visit operation component '())))
    (nreverse plan)))

(defun file-digests (files)
  (mapcar (lambda (file) (or (situ-system::%file-digest file) "missing")) files))

(defun compute-stamp (action outputs)
  (let* ((operation (action-operation action))
         (component (action-component action))
         ;; What an earlier action made of the sources is covered by that action's stamp, and may differ between runs.
         (inputs (remove-if (lambda (file) (and (not outputs) (subpathp file (cache-directory))))
                            (input-files operation component))))
    (situ-system::%digest
     (list* (situ-system::%build-identity) (symbol-name (type-of operation))
            (symbol-name (component-reading component))
            (append (file-digests inputs) (mapcar #'action-stamp (action-dependencies action)))))))

(defun stamp-file (action outputs)
  "Two systems may share a file. With one stamp between them, each would make the other out of date."
  (let ((owner (situ-system::%digest (component-find-path (action-component action)))))
    (apply-output-translations
     (parse-native-namestring (strcat (native-namestring (first outputs)) "." owner ".stamp")))))

(defun stamp-record (action outputs)
  "It covers the outputs too, so that one that is damaged, or was written by a failed build, is made again."
  (situ-system::%digest (cons (action-stamp action) (file-digests outputs))))

(defun compilation-p (action)
  (and (typep (action-operation action) 'compile-op) (typep (action-component action) 'cl-source-file)))

(defvar *strict-system* nil
  "The primary name of the systems whose files must be free of the warnings that wait for the end of the unit.")

(defun warning-marker (action)
  "This file exists if the last compilation led to such a warning."
  (make-pathname :type "warned" :defaults (output-file (action-operation action) (action-component action))))

(defun rejected-p (action)
  (and (compilation-p action) (equal (primary-system-name (action-component action)) *strict-system*)
       (probe-file (warning-marker action))))

(defun mark-warned (plan sources)
  "SOURCES are the names of files, as diagnostics give them."
  (dolist (source sources)
    (let ((file (truename* (merge-pathnames* (parse-native-namestring source) (getcwd)))))
      (dolist (action (remove-if-not #'compilation-p plan))
        (when (equal (truename* (component-pathname (action-component action))) file)
          (close (open (warning-marker action) :direction :output :if-exists :supersede)))))))

(defun up-to-date-p (action outputs)
  (and (if outputs
           (and (every #'probe-file outputs)
                (not (rejected-p action))
                (equal (read-file-string (stamp-file action outputs) :if-does-not-exist nil :external-format :latin-1)
                       (stamp-record action outputs)))
           (and (equal (getf (component-stamps (action-component action)) (action-operation action))
                       (action-stamp action))
                (notany #'action-performed (action-dependencies action))))
       (operation-done-p (action-operation action) (action-component action))))

(defvar *actions-in-progress* '()
  "A method of PERFORM may call OPERATE, which must not come back to the same action.")

(defun perform-as-read (action)
  (let* ((operation (action-operation action))
         (component (action-component action))
         (family (component-family component)))
    (flet ((run () (perform-with-restarts operation component)))
      (when *testing* (watch-frameworks))
      (when *verbose-out* (explain operation component))
      (when (typep component 'source-file) (ensure-checkpoint family))
      (cond ((compilation-p action)
             (unless (and family (family-failure family)) (announce-reading family))
             (call-attempting family (lambda () (call-withholding-diagnostics family #'run))))
            ((typep operation '(or prepare-op compile-op load-op prepare-source-op load-source-op))
             (call-attempting family #'run))
            (t (drop-checkpoints)
               (let ((*retrying* nil)) (call-reading family #'run)))))
    (when (and (typep operation '(or load-op load-source-op)) (typep component 'system))
      (remember-reading family)
      (when *announcing-readings* (announce-reading family)))))

(defun perform-action (action outputs)
  (let* ((operation (action-operation action))
         (component (action-component action))
         (again (member-if (lambda (outer)
                             (and (eq (action-operation outer) operation) (eq (action-component outer) component)))
                           *actions-in-progress*)))
    (when again (circular-dependency (ldiff *actions-in-progress* (rest again))))
    (ensure-all-directories-exist outputs)
    (when (compilation-p action) (delete-file-if-exists (warning-marker action)))
    (let ((*actions-in-progress* (cons action *actions-in-progress*)))
      (perform-as-read action))
    (push (cons operation component) *performed-actions*)
    (setf (action-performed action) t
          (getf (component-stamps component) operation) (action-stamp action))
    (when outputs
      (with-output-file (stream (ensure-directories-exist (stamp-file action outputs)) :if-exists :supersede)
        (write-string (stamp-record action outputs) stream)))))

(defun perform-actions (actions forced-p)
  (let ((total (count-if #'compilation-p actions))
        (reached 0))
    (unwind-protect
         (dolist (action actions)
           (let* ((component (action-component action))
                  (outputs (output-files (action-operation action) component)))
             (setf (action-stamp action) (compute-stamp action outputs))
             (when (compilation-p action) (incf reached))
             (when (or (funcall forced-p (component-system component)) (not (up-to-date-p action outputs)))
               (when (compilation-p action)
                 (situ-system::%show-progress
                 (format nil "[~D/~D] compiling ~A" reached total (component-label component))))
               (perform-action action outputs))))
      (situ-system::%show-progress ""))))

(defun system-selector (selection main)
  "A predicate on systems. SELECTION is :ALL, T for the system MAIN, or a list of names."
  (lambda (system)
    (case selection
      (:all t)
      ((t) (eq system main))
      (t (member (component-name system) selection :key #'coerce-name :test #'string=)))))

(defgeneric make-plan (class operation component &key &allow-other-keys)
  (:method (class operation component &key force force-not)
    (let* ((component (designated-component component))
           (main (component-system component))
           (forced-p (system-selector force main))
           (spared-p (if (eq force-not t) (complement (system-selector t main)) (system-selector force-not main))))
      (make-instance (or class *plan-class*)
                     :steps (ordered-actions (make-operation operation) component)
                     :forced-p (lambda (system) (and (funcall forced-p system) (not (funcall spared-p system))))))))

(defgeneric perform-plan (plan &key)
  (:method ((plan sequential-plan) &key)
    (with-slots (steps forced-p) plan
      (mark-warned steps (situ-system::%call-deferring-warnings (lambda () (perform-actions steps forced-p)))))))
