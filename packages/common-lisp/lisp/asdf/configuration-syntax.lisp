;;;; Reading and checking the configurations that users write (the ASDF manual, 8.5 to 8.7 and 9.3 to 9.5).
(in-package :asdf)

(define-condition invalid-source-registry (invalid-configuration warning) ())
(define-condition invalid-output-translation (invalid-configuration warning) ())

(defun validate-source-registry-directive (directive)
  (or (eq directive :default-registry)
      (and (consp directive)
           (case (first directive)
             ((:directory :tree :include) (and (length=n-p directive 2) (location-designator-p (second directive))))
             ((:exclude :also-exclude) (every #'stringp (rest directive)))
             (:default-registry (null (rest directive)))))))

(defun validate-output-translations-directive (directive)
  (or (member directive '(:enable-user-cache :disable-cache nil))
      (and (length=n-p directive 1) (location-designator-p (first directive)))
      (and (length=n-p directive 2)
           (destructuring-bind (source destination) directive
             (and (or (eq source :include) (location-designator-p source))
                  (or (location-designator-p destination) (location-function-p destination)))))))

(defun validation (tag)
  "The test of a directive, and how to report one that fails it."
  (if (eq tag :source-registry)
      '(validate-source-registry-directive :invalid-form-reporter invalid-source-registry)
      '(validate-output-translations-directive :invalid-form-reporter invalid-output-translation)))

(defun validate-form (form tag &optional location)
  (apply #'validate-configuration-form form tag (append (validation tag) (list :location location))))

(defun read-configuration (pathname tag)
  (if (directory-pathname-p pathname)
      (apply #'validate-configuration-directory pathname tag (validation tag))
      (validate-configuration-file pathname (lambda (form &key location) (validate-form form tag location)))))

(defun path-list (text)
  (split-string text :separator (list (inter-directory-separator))))

(defun listed-registry (text)
  "Without an empty entry, ASDF would search nowhere else. Situ goes on, with the current directory."
  (let ((paths (path-list text)))
    `(:source-registry
      ,@(loop for (path . more) on paths
              if (string-suffix-p path "//") collect `(:tree ,(subseq path 0 (1- (length path))))
              else if (string/= path "") collect `(:directory ,path)
              else unless (member "" more :test #'string=) collect :inherit-configuration)
      ,@(unless (member "" paths :test #'string=) `((:directory ,(getcwd)) :inherit-configuration)))))

(defun listed-translations (text)
  (let ((paths (path-list text)) (inherits nil))
    `(:output-translations
      ,@(loop while paths
              for source = (pop paths)
              if (string= source "") unless (shiftf inherits t) collect :inherit-configuration end
              else if paths collect (list source (let ((path (pop paths))) (and (string/= path "") path)))
              else do (definition-error "In the output translations ~S, ~S has no destination." text source))
      ,@(unless inherits '(:ignore-inherited-configuration)))))

(defun parse-configuration (text tag)
  (cond ((eql (first-char (string-left-trim '(#\Space #\Newline) text)) #\()
         (validate-form (handler-case (first (uiop::read-configuration text))
                          (error (condition) (definition-error "~A" condition)))
                        tag))
        ((eq tag :source-registry) (listed-registry text))
        (t (listed-translations text))))

(defun validate-source-registry-form (form &key location) (validate-form form :source-registry location))
(defun validate-source-registry-file (file) (read-configuration file :source-registry))
(defun validate-source-registry-directory (directory) (read-configuration directory :source-registry))
(defun parse-source-registry-string (text &key &allow-other-keys) (parse-configuration text :source-registry))
(defun validate-output-translations-form (form &key location) (validate-form form :output-translations location))
(defun validate-output-translations-file (file) (read-configuration file :output-translations))
(defun validate-output-translations-directory (directory) (read-configuration directory :output-translations))
(defun parse-output-translations-string (text &key &allow-other-keys) (parse-configuration text :output-translations))
