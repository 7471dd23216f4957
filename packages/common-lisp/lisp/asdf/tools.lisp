;;;; What Situ's commands call. None of it is for programs.
(in-package :asdf)

(defun has-tests-p (action)
  "Whether an action runs tests, or loads something that may, beyond what TEST-OP does for any system."
  (let ((operation (action-operation action))
        (component (action-component action)))
    (and (typep operation 'test-op)
         (or (rest (compute-applicable-methods #'perform (list operation component)))
             (rest (action-dependencies action))))))

(defun %run-tests (name)
  "For `situ test`. Returns the names of the systems whose test runner returned NIL, or :NONE if there are no tests."
  (let ((*failed-systems* '()))
    (if (some #'has-tests-p (nth-value 1 (operate 'test-op name)))
        (mapcar #'component-label (reverse *failed-systems*))
        :none)))

;;; For `situ check --system`. It loads system definitions, and what they need in order to be read, but builds nothing
;;; else. The result is a list of two lists, (FILES SYSTEMS):
;;;
;;; - FILES has an element (PATH DEPENDENCIES COMPONENT) for each Lisp source file of the system, in build order. PATH
;;;   is the absolute native path, a string. DEPENDENCIES are the paths of the FILES that it declares a need for,
;;;   directly or not, in build order. COMPONENT is for COMPONENT-EXTERNAL-FORMAT and CALL-AROUND-COMPILE. The files
;;;   that a package-inferred system draws in from its own tree count as its own.
;;; - SYSTEMS has the names of the other systems, in an order in which to give them to LOAD-SYSTEM first.
(defun %source-plan (name)
  (let* ((system (find-system name))
         (plan (make-plan (make-operation 'load-op) system))
         (loads (remove-if-not (lambda (action) (typep (action-operation action) 'load-op)) plan))
         (needs (make-hash-table)))
    (labels ((ownp (component)
               (let ((owner (component-system component)))
                 (or (eq owner system)
                     (and (typep owner 'inferred-file-system)
                          (string= (primary-system-name owner) (primary-system-name system))))))
             (path (action) (native-namestring (component-pathname (action-component action)))))
      (let ((files (remove-if-not (lambda (file) (and (typep file 'cl-source-file) (ownp file))) loads
                                  :key #'action-component)))
        ;; A set of files is an integer, with a bit for each position in FILES.
        (dolist (action plan)
          (setf (gethash action needs)
                (reduce #'logior (action-dependencies action)
                        :key (lambda (other) (gethash other needs))
                        :initial-value (if-let (index (position action files)) (ash 1 index) 0))))
        (list (loop for file in files
                    collect (list (path file)
                                  (loop for other in files
                                        for index from 0
                                        until (eq other file)
                                        when (logbitp index (gethash file needs)) collect (path other))
                                  (action-component file)))
              (loop for action in loads
                    for component = (action-component action)
                    unless (or (component-parent component) (ownp component)) collect (component-name component)))))))
