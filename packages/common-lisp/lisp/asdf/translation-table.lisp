;;;; Configured output translations (the ASDF manual, 9.3 and 9.6). The table is a list of mappings, the most specific
;;;; first. A mapping is a list of a pattern, or T for any pathname, and what TRANSLATE-PATHNAME* takes as a destination.
(in-package :asdf)

(defun translation-pattern (location)
  (if (eq location t) t (resolve-location location :ensure-directory (not (pathnamep location)) :wilden t)))

(defun as-pattern (pattern)
  "A pathname with no wildcards of its own stands for all that is below it."
  (if (directory-pathname-p (and (pathnamep pattern) pattern)) (wilden pattern) pattern))

(defun directive-mappings (directive)
  (destructuring-bind (&optional source destination)
      (case directive (:enable-user-cache '(t :user-cache)) (:disable-cache '(t t)) (t directive))
    (when source
      (let ((pattern (as-pattern (translation-pattern source))))
        (cond ((member destination '(t nil)) `((,pattern t)))
              ((location-function-p destination) `((,pattern ,(ensure-function (second destination)))))
              (t (let ((target (as-pattern (translation-pattern destination))))
                   ;; An output that is translated twice must stay where it is.
                   `((,target t) (,pattern ,target)))))))))

(defun specificity (mapping)
  (if (eq (first mapping) t) -1 (length (pathname-directory (first mapping)))))

(defun process-output-translations (configuration &key inherit collect)
  (walk-configuration configuration inherit :output-translations
                      (constantly (lambda (directive) (mapc collect (directive-mappings directive))))))

(defun compute-output-translations (&optional parameter)
  (stable-sort (remove-duplicates (while-collecting (collect)
                                    (process-output-translations (checked-parameter parameter :output-translations)
                                                                 :inherit *default-output-translations*
                                                                 :collect #'collect))
                                  :key #'first :test #'equal :from-end t)
               #'> :key #'specificity))

(defun translate-by-table (pathname table)
  "NIL if no mapping matches."
  (loop for (source destination) in table
        for pattern = (if (eq source t) (wilden #p"/") source)
        when (pathname-match-p pathname pattern) return (translate-pathname* pathname pattern destination)))

(defun enable-asdf-binary-locations-compatibility
    (&key centralize-lisp-binaries (default-toplevel-directory (subpathname (user-homedir-pathname) ".fasls/"))
       include-per-user-information map-all-source-files source-to-target-mappings
       (file-types (list (compile-file-type))))
  "The layout of ASDF-Binary-Locations: a folder for the implementation beside each source, or one tree for all."
  (let ((destination (if centralize-lisp-binaries
                         `(,default-toplevel-directory
                           ,@(and include-per-user-information
                                  (list (relativize-pathname-directory (user-homedir-pathname))))
                           :implementation :**/)
                         '(:root :**/ :implementation))))
    (initialize-output-translations
     `(:output-translations
       ,@source-to-target-mappings
       ,@(loop for type in (if map-all-source-files '(:wild) file-types)
               for files = (make-pathname :name :wild :type type)
               collect `((:root :**/ ,files) (,@destination ,files)))
       (t t) :ignore-inherited-configuration))))
