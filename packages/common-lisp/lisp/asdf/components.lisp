;;;; Systems, and the modules and files that they are made of.
(in-package :asdf)

(defvar *asdf-version* *uiop-version*)

(defun asdf-version ()
  "The version of ASDF whose interface this follows."
  *asdf-version*)

(defvar *default-component-class* 'cl-source-file)

(defclass component ()
  ((name :initarg :name :accessor component-name)
   (parent :initarg :parent :initform nil :reader component-parent)
   (version :initarg :version :initform nil :accessor component-version)
   (description :initarg :description :initform nil :accessor system-description)
   (long-description :initarg :long-description :initform nil :accessor system-long-description)
   (relative-pathname :initarg :pathname :initform nil)
   (known-pathname :initform nil)
   (sideway-dependencies :initform '() :accessor component-sideway-dependencies)
   (in-order-to :initarg :in-order-to :initform '() :accessor component-in-order-to)
   (if-feature :initarg :if-feature :initform nil :accessor component-if-feature)
   (encoding :initarg :encoding :initform nil)
   (around-compile :initarg :around-compile)
   (properties :initarg :properties :initform '())
   (build-operation :initarg :build-operation :initform nil :reader component-build-operation)
   (additional-input-files :initform '())
   (stamps :initform '() :accessor component-stamps
           :documentation "For each operation that this image has performed, the stamp that the action had then.")))

(defclass child-component (component) ())

(defclass parent-component (component)
  ((children :initform '() :accessor component-children :accessor module-components)
   (default-component-class :initarg :default-component-class :initform nil
                            :reader module-default-component-class)))

(defclass module (child-component parent-component) ())

(defclass system (module)
  ((source-file :initarg :source-file :initform nil :reader definition-file)
   (depends-on :initform '() :accessor system-depends-on)
   (defsystem-depends-on :initarg :defsystem-depends-on :initform '() :reader system-defsystem-depends-on)
   (weakly-depends-on :initarg :weakly-depends-on :initform '() :reader system-weakly-depends-on)
   (author :initarg :author :initform nil :accessor system-author)
   (maintainer :initarg :maintainer :initform nil :accessor system-maintainer)
   (licence :initarg :licence :initarg :license :initform nil :accessor system-licence :accessor system-license)
   (homepage :initarg :homepage :initform nil :accessor system-homepage)
   (bug-tracker :initarg :bug-tracker :initform nil :accessor system-bug-tracker)
   (mailto :initarg :mailto :initform nil :accessor system-mailto)
   (long-name :initarg :long-name :initform nil :accessor system-long-name)
   (source-control :initarg :source-control :initform nil :accessor system-source-control)
   (builtin-system-p :initarg :builtin-system-p :initform nil)
   (build-pathname :initarg :build-pathname :initform nil :accessor component-build-pathname)
   (entry-point :initarg :entry-point :initform nil :accessor component-entry-point)))

(defclass require-system (system) ()
  (:documentation "A system that REQUIRE loads."))

(defclass package-inferred-system (system) ()
  (:documentation "A system in which each file is a system too, whose package definition gives its dependencies."))

(defclass package-system (package-inferred-system) ())
(defclass inferred-file-system (package-inferred-system) ())

(defclass file-component (child-component)
  ((type :initarg :type :initform nil :accessor file-type)))

(defclass source-file (file-component) ())
(defclass cl-source-file (source-file) ((type :initform "lisp")))
(defclass cl-source-file.cl (cl-source-file) ((type :initform "cl")))
(defclass cl-source-file.lsp (cl-source-file) ((type :initform "lsp")))
(defclass c-source-file (source-file) ((type :initform "c")))
(defclass java-source-file (source-file) ((type :initform "java")))
(defclass static-file (source-file) ())
(defclass doc-file (static-file) ())
(defclass html-file (doc-file) ((type :initform "html")))

(defun coerce-name (designator)
  (etypecase designator
    (string designator)
    (symbol (string-downcase designator))
    (component (component-name designator))))

(defun primary-system-name (designator)
  (let ((name (coerce-name (if (typep designator 'component) (component-system designator) designator))))
    (subseq name 0 (position #\/ name))))

(defun primary-system-p (designator)
  (and (typep designator '(or system string symbol)) (not (find #\/ (coerce-name designator)))))

(defun lineage (component)
  "The component and those that hold it, from the inside out."
  (loop for each = component then (component-parent each) while each collect each))

(defgeneric component-system (component)
  (:method ((component component))
    (first (last (lineage component)))))

(defun component-find-path (component)
  (reverse (mapcar #'component-name (lineage component))))

(defun sub-components (component &key (type t))
  "COMPONENT and all that it holds, as far as they are of TYPE."
  (append (and (typep component type) (list component))
          (and (typep component 'parent-component)
               (loop for child in (component-children component) append (sub-components child :type type)))))

(defun component-label (component)
  (format nil "~{~A~^/~}" (component-find-path component)))

(defmethod print-object ((component component) stream)
  (print-unreadable-object (component stream :type t)
    (when (slot-boundp component 'name) (format stream "~{~S~^ ~}" (component-find-path component)))))

(defun component-enabled-p (component)
  (let ((feature (component-if-feature component)))
    (or (null feature) (featurep feature))))

(defun system-version (system)
  (or (component-version system)
      (let ((primary (registered-system (primary-system-name system))))
        (and primary (component-version primary)))))

(defgeneric source-file-type (component system)
  (:method ((component component) system) nil)
  (:method ((component parent-component) system) :directory)
  (:method ((component file-component) system) (file-type component)))

(defgeneric component-relative-pathname (component)
  (:method ((component component))
    (let* ((type (source-file-type component (component-system component)))
           (path (or (slot-value component 'relative-pathname) (component-name component))))
      (if (and (pathnamep path) (stringp type) (null (pathname-type path)))
          (make-pathname :type type :defaults path)
          (parse-unix-namestring path :type type)))))

(defun pathname-in-parent (component)
  (merge-pathnames* (component-relative-pathname component)
                    (pathname-directory-pathname (and (component-parent component)
                                                      (component-pathname (component-parent component))))))

;;; A system may be defined again elsewhere, but its parts are then made anew. So only they remember their places.
(defgeneric component-pathname (component)
  (:method ((component component))
    (with-slots (known-pathname) component
      (or known-pathname (setf known-pathname (pathname-in-parent component)))))
  (:method ((system system))
    (and (slot-value system 'relative-pathname) (pathname-in-parent system))))

(defgeneric component-encoding (component)
  (:method ((component component))
    (or (some (lambda (each) (slot-value each 'encoding)) (lineage component))
        (detect-encoding (component-pathname component)))))

(defgeneric component-external-format (component)
  (:method ((component component))
    ;; Unless the definition or the program chooses an encoding, the file itself may name one.
    (if (or (some (lambda (each) (slot-value each 'encoding)) (lineage component))
            (not (eq (component-encoding component) :utf-8)))
        (encoding-external-format (component-encoding component))
        :default)))

(defun component-property (component key)
  (cdr (assoc key (slot-value component 'properties) :test #'equal)))

(defun (setf component-property) (value component key)
  (push (cons key value) (slot-value component 'properties))
  value)

(defgeneric version-satisfies (subject version)
  (:method ((component component) version)
    (or (null version) (version-satisfies (component-version component) version)))
  (:method (actual version)
    (and (parse-version actual) (version<= version actual))))
