;;;; Giving up one reading of a family for the next, and telling the user. See readings.lisp.
(in-package :asdf)

(defun family-systems (family)
  (remove family (mapcar #'registered-system (registered-systems)) :key #'component-family :test-not #'eq))

(defun mentions-p (file &rest words)
  (and (file-exists-p file)
       (let ((text (string-downcase (read-file-string file :external-format :latin-1))))
         (some (lambda (word) (search word text)) words))))

(defun mentions-sbcl-p (file)
  (mentions-p file "sbcl" "sb-"))

(defun worth-retrying-p (family)
  (or (member :stand-in (family-readings family))
      (mentions-sbcl-p (family-file family))
      (loop for system in (family-systems family)
              thereis (some #'mentions-sbcl-p
                            (mapcar #'component-pathname (sub-components system :type 'cl-source-file))))))

(defun bundled-name-p (name)
  "SBCL's packages and ASDF's inner ones are modules of Situ, which no attempt has spoiled."
  (some (lambda (prefix) (string-prefix-p prefix (string-upcase name))) '("SB-" "ASDF/" "UIOP/")))

(defun refers-to-p (object packages &optional (depth 4))
  (typecase object
    (symbol (member (symbol-package object) packages))
    (cons (and (plusp depth)
               (or (refers-to-p (car object) packages (1- depth)) (refers-to-p (cdr object) packages (1- depth)))))))

(defun remove-properties (packages)
  "Takes what refers to PACKAGES off the property lists of the symbols that stay, such as keywords."
  (do-all-symbols (symbol)
    (loop for (key value) on (copy-list (symbol-plist symbol)) by #'cddr
          when (or (refers-to-p key packages) (refers-to-p value packages)) do (remprop symbol key))))

(defun remove-packages (packages)
  (remove-properties packages)
  (let ((situ-system::*%ignoring-package-locks* t))
    (dolist (package packages)
      (dolist (user (package-used-by-list package)) (unuse-package package user)))
    (mapc #'delete-package packages)))

(defun restore-user-symbols (before)
  (loop for (symbol . bound) in (user-symbols)
        for old = (assoc symbol before)
        do (cond ((not old) (unintern symbol :common-lisp-user))
                 ((and bound (not (cdr old)) (not (constantp symbol))) (makunbound symbol)))))

(defun roll-back (checkpoint)
  (remove-packages (remove-if #'bundled-name-p (set-difference (list-all-packages) (checkpoint-packages checkpoint))
                              :key #'package-name))
  (restore-user-symbols (checkpoint-user-symbols checkpoint))
  (copy-readtable (checkpoint-readtable checkpoint) *readtable*)
  (setf *features* (checkpoint-features checkpoint)
        *modules* (union (remove-if-not #'bundled-name-p *modules*) (checkpoint-modules checkpoint) :test #'string=))
  ;; Other systems may have been loaded in between, and have lost their packages too.
  (loop until (eq *performed-actions* (checkpoint-actions checkpoint))
        do (destructuring-bind (operation . component) (pop *performed-actions*)
             (let ((family (component-family component)))
               (when (and family (typep component 'source-file)) (setf (family-checkpoint family) nil)))
             (remf (component-stamps component) operation))))

(defun first-line (text)
  (subseq text 0 (position #\Newline text)))

(defun failure-summary (condition)
  "The first error or full warning of the compiler, or else what CONDITION says."
  (or (and (typep condition 'component-compile-error)
           (find-if (lambda (line) (or (search ": error: " line) (search ": warning: " line)))
                    (split-string (or *withheld-diagnostics* "") :separator '(#\Newline))))
      (first-line (princ-to-string condition))))

(defun abandon-attempt (family condition)
  (setf (family-failure family) (cons (pop (family-readings family)) (failure-summary condition))
        (family-reason family) :failed
        (family-announced family) nil)
  (when (family-checkpoint family) (roll-back (shiftf (family-checkpoint family) nil)))
  (mapc #'clear-system (family-systems family))
  (remhash (native-namestring (family-file family)) *definition-digests*))

(defun note (control &rest arguments)
  (format *error-output* "~&situ: note: ~?~%" control arguments))

(defun reading-phrase (reading)
  (if (eq reading :situ) "portable code" "SBCL"))

(defun describe-reading (family)
  (let ((name (pathname-name (family-file family)))
        (reading (family-reading family))
        (cause (cdr (family-failure family))))
    (cond ((eq reading :stand-in)
           (note "Situ's own ~A is used, since the installed one does not build~:[.~;: ~:*~A~]" name cause))
          ((eq reading (family-preferred family)))
          ((eq (family-reason family) :layer) (note "~A is read as SBCL, since it is a portability layer." name))
          (t (note "~A is read as ~A, since it does not build as ~A~:[.~;: ~:*~A~]"
                   name (reading-phrase reading) (reading-phrase (if (eq reading :sbcl) :situ :sbcl)) cause)))))

(defun report-first-failure (family condition)
  "CONDITION is what is wrong now."
  (destructuring-bind (reading . cause) (shiftf (family-failure family) nil)
    (unless (equal cause (first-line (princ-to-string condition)))
      (note "~A was read as ~A, after it had failed as ~A: ~A" (pathname-name (family-file family))
            (reading-phrase (family-reading family)) (reading-phrase reading) cause))))
