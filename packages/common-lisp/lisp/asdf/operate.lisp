;;;; What programs call to build, load and test systems.
(in-package :asdf)

(defun designated-component (designator)
  (cond ((typep designator 'component) designator)
        ((atom designator) (find-system designator))
        ((find-component nil designator))
        (t (error 'missing-component :parent (find-system (first designator))
                                     :requires (format nil "~{~A~^/~}" (rest designator))))))

;;; The functions on actions take names too.
(macrolet ((accept-names (&rest functions)
             `(progn ,@(loop for function in functions
                             collect `(defmethod ,function ((operation symbol) component)
                                        (,function (make-operation operation) component))
                             append (loop for class in '(symbol string cons)
                                          collect `(defmethod ,function ((operation operation) (name ,class))
                                                     (,function operation (designated-component name))))))))
  (accept-names perform input-files output-files operation-done-p component-depends-on))

(defgeneric operate (operation component &key &allow-other-keys)
  (:documentation "Performs OPERATION on COMPONENT, after what that depends on, in one compilation unit.")
  (:method (operation component &rest options &key &allow-other-keys)
    (let ((*goal* (or *goal* (primary-system-name (first (ensure-list component))))))
      (apply #'operate (make-operation operation) (designated-component component) options)))
  (:method ((operation operation) (component component) &key force force-not version plan-class
                                                          (on-warnings *compile-file-warnings-behaviour*)
                                                          (on-failure *compile-file-failure-behaviour*)
                                                          &allow-other-keys)
    (check-version component version nil)
    (let ((*goal* (or *goal* (primary-system-name component)))
          (*compile-file-warnings-behaviour* on-warnings)
          (*compile-file-failure-behaviour* on-failure)
          (attempts 0))
      (unwind-protect
           (with-retries
             ;; A failed attempt may have had the component defined anew.
             (let ((plan (make-plan plan-class operation
                                    (if (= (incf attempts) 1) component (component-find-path component))
                                    :force force :force-not force-not)))
               (perform-plan plan)
               (values operation plan)))
        (unless *retrying* (drop-checkpoints))))))

(defun oos (operation component &rest options) (apply #'operate operation component options))
(defun load-system (system &rest options) (apply #'operate 'load-op system options) t)
(defun compile-system (system &rest options) (apply #'operate 'compile-op system options) t)
(defun test-system (system &rest options) (apply #'operate 'test-op system options) t)
(defun make (system &rest options) (apply #'operate 'build-op system options) t)
(defun load-systems (&rest systems) (load-systems* systems))
(defun load-systems* (systems &rest options) (dolist (system systems) (apply #'load-system system options)))

(defun required-components (designator &key other-systems (component-type t) (keep-component t)
                                         (goal-operation 'load-op) (keep-operation goal-operation) &allow-other-keys)
  "The components that GOAL-OPERATION involves, in the order in which KEEP-OPERATION is performed on them."
  (loop with goal = (designated-component designator)
        for action in (ordered-actions (make-operation goal-operation) goal)
        for component = (action-component action)
        when (and (typep (action-operation action) (class-of (make-operation keep-operation)))
                  (typep component `(and ,component-type ,keep-component))
                  (or other-systems (eq (component-system component) (component-system goal))))
          collect component))

(defgeneric component-operation-time (operation component)
  (:documentation "Two values, both T if this image has performed the action. Dates play no part, and T is the date before all.")
  (:method ((operation operation) (component component))
    (let ((performed (and (getf (component-stamps component) operation) t)))
      (values performed performed))))

(defun component-loaded-p (designator)
  (let ((component (find-component nil designator :registered t)))
    (and component (values (component-operation-time (make-operation 'load-op) component)))))

(defun already-loaded-systems ()
  (mapc #'bundled-system '("uiop" "asdf"))
  (remove-if-not #'component-loaded-p (registered-systems)))

(defun require-system (system &rest options)
  (or (component-loaded-p system) (apply #'load-system system options)))

(defun module-provide-asdf (module)
  "Lets REQUIRE load systems."
  (let ((name (string-downcase module)))
    (and (not (equal name *requiring*)) (find-system name nil) (require-system name))))

(pushnew 'module-provide-asdf situ:*module-providers*)
