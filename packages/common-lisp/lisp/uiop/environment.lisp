;;;; The operating system, the implementation, and the variables of the environment.
(in-package :uiop)

(defun getenv (name)
  (situ:environment-variable name))

(defun (setf getenv) (value name)
  "A VALUE of NIL removes the variable."
  (situ-system::%set-environment-variable name value)
  value)

(defun getenvp (name)
  (let ((value (getenv name)))
    (and (not (emptyp value)) value)))

(defun getenv-pathname (name &rest constraints &key want-directory &allow-other-keys)
  (apply #'parse-native-namestring (getenvp name) (append constraints (and want-directory '(:ensure-directory t)))))

(defun getenv-pathnames (name &rest constraints)
  (apply #'split-native-pathnames-string (getenv name) constraints))

(defun absolute-directory (path)
  "The XDG specification has relative paths ignored."
  (and (not (emptyp path)) (absolute-pathname-p (parse-native-namestring path :ensure-directory t))))

(defun getenv-absolute-directory (name)
  (absolute-directory (getenv name)))

(defun getenv-absolute-directories (name)
  (mapcar #'absolute-directory (split-string (getenv name) :separator (list (inter-directory-separator)))))

(defun operating-system ()
  (let ((name (situ-system::%operating-system)))
    (cond ((equal name "win32") :win)
          ((equal name "darwin") :macosx)
          (name (values (intern (string-upcase name) :keyword))))))

(defun architecture () :javascript)
(defun hostname () (machine-instance))
(defun os-windows-p () (eq (operating-system) :win))
(defun os-macosx-p () (eq (operating-system) :macosx))
(defun os-genera-p () nil)
(defun os-unix-p () (and (operating-system) (not (os-windows-p))))
(defun inter-directory-separator () (if (os-windows-p) #\; #\:))

(defun detect-os ()
  "Adds the features that tell of the operating system, and returns the most general."
  (let ((features (cond ((os-windows-p) '(:os-windows))
                        ((os-macosx-p) '(:os-unix :os-macosx)) ((os-unix-p) '(:os-unix)))))
    (dolist (feature features (first features)) (pushnew feature *features*))))

(detect-os)

(defmacro os-cond (&rest clauses)
  `(cond ,@clauses))

(defvar *implementation-type* :situ)

(defun implementation-type () *implementation-type*)
(defun lisp-version-string () (lisp-implementation-version))
(defun implementation-identifier () (strcat "situ-" (lisp-version-string)))
