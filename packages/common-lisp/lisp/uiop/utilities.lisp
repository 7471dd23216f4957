;;;; Symbols, lists, functions and conditions.
(in-package :uiop)

(deftype package-designator () '(and (or package string symbol character) (satisfies find-package)))

(defun find-package* (designator &optional (error t))
  (or (find-package designator)
      (and error (error 'no-such-package-error :datum designator :expected-type 'package-designator))))

(defun find-symbol* (name package-designator &optional (error t))
  "Finds a symbol whose package need not exist when the calling code is read."
  (let ((package (find-package* package-designator error)))
    (multiple-value-bind (symbol status) (and package (find-symbol (string name) package))
      (when (and error (not status))
        (error "There is no symbol named ~A in the package ~A." (string name) (package-name package)))
      (values symbol status))))

(defun intern* (name package-designator &optional (error t))
  (intern (string name) (find-package* package-designator error)))

(defun symbol-package-name (symbol)
  (and (symbol-package symbol) (package-name (symbol-package symbol))))

(defun symbol-call (package name &rest arguments)
  "Calls a function whose package need not exist when the calling code is read."
  (apply (find-symbol* name package) arguments))

(defun find-class* (designator &optional (error t) environment)
  (if (typep designator 'class) designator (find-class designator error environment)))

(defmacro nest (&rest forms)
  "Makes each form the last element of the one before it."
  (reduce (lambda (outer inner) (append outer (list inner))) forms :from-end t))

(defmacro if-let (bindings then &optional else)
  (let ((bindings (if (and bindings (symbolp (first bindings))) (list bindings) bindings)))
    `(let ,bindings
       (if (and ,@(mapcar #'first bindings)) ,then ,else))))

(define-modify-macro appendf (&rest lists) append)

(defmacro while-collecting ((&rest collectors) &body body)
  "Binds each collector to a function of one argument, and returns a list for each of what it was given."
  (let ((lists (mapcar (lambda (name) (gensym (string name))) collectors)))
    `(let ,lists
       (flet ,(mapcar (lambda (name list) `(,name (item) (push item ,list) (values))) collectors lists)
         ,@body)
       (values ,@(mapcar (lambda (list) `(reverse ,list)) lists)))))

(defmacro with-upgradability ((&optional) &body body)
  `(eval-when (:compile-toplevel :load-toplevel :execute) ,@body))

(defun ensure-list (object)
  (if (listp object) object (list object)))

(defun length=n-p (list length)
  (loop repeat length
        do (if (consp list) (pop list) (return nil))
        finally (return (null list))))

(defun remove-plist-keys (keys plist)
  (loop for (key value) on plist by #'cddr
        unless (member key keys) collect key and collect value))

(defun remove-plist-key (key plist)
  (remove-plist-keys (list key) plist))

(defun list-to-hash-set (list)
  (let ((set (make-hash-table :test 'equal)))
    (dolist (item list set) (setf (gethash item set) t))))

(defun ensure-function (designator &key (package :common-lisp))
  "A function from a name, a lambda expression, a call that lacks its last arguments, a constant, or the text of one."
  (etypecase designator
    (function designator)
    ((or boolean keyword character number pathname) (constantly designator))
    (hash-table (lambda (key) (gethash key designator)))
    (symbol (fdefinition designator))
    ((cons (member lambda function)) (eval designator))
    (cons (lambda (&rest more) (apply (first designator) (append (rest designator) more))))
    (string (ensure-function (let ((*package* (find-package* package))) (read-from-string designator))))))

(defun call-function (designator &rest arguments)
  (apply (ensure-function designator) arguments))

(defun call-functions (designators)
  (map nil #'call-function designators))

(defun register-hook-function (variable hook &optional call-now-p)
  (pushnew hook (symbol-value variable) :test #'equal)
  (when call-now-p (call-function hook)))

(defun ensure-gethash (key table default)
  (multiple-value-bind (value found) (gethash key table)
    (values (if found value (setf (gethash key table) (call-function default))) found)))

(defun access-at (object path)
  "Follows PATH into OBJECT. An integer is an index, a keyword a property, and anything else a function."
  (dolist (step (ensure-list path) object)
    (setf object (typecase step
                   (null object)
                   (integer (elt object step))
                   (keyword (getf object step))
                   (t (call-function step object))))))

(defun access-at-count (path)
  "How many elements of a list PATH can reach, or NIL for any number."
  (let ((step (first (ensure-list path))))
    (and (integerp step) (1+ step))))

(defun featurep (expression &optional (features *features*))
  (flet ((holds (part) (featurep part features)))
    (if (atom expression)
        (and (member expression features) t)
        (ecase (intern (string (first expression)) :keyword)
          (:and (every #'holds (rest expression)))
          (:or (some #'holds (rest expression)))
          (:not (not (holds (second expression))))))))

(defun call-with-muffled-conditions (function patterns)
  (handler-bind ((condition (lambda (condition)
                              (let ((restart (and patterns (find-restart 'muffle-warning condition))))
                                (when (and restart (match-any-condition-p condition patterns))
                                  (invoke-restart restart))))))
    (funcall function)))

(defmacro with-muffled-conditions ((patterns) &body body)
  `(call-with-muffled-conditions (lambda () ,@body) ,patterns))
