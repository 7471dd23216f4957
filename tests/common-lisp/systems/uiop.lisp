;;; The parts of UIOP that are loaded on first use.
(require :uiop)
(use-package :uiop)

(defun write-file (name text)
  (with-output-file (stream (ensure-directories-exist name) :if-exists :supersede) (write-sequence text stream))
  (truename name))

(defmacro names (&rest forms) `(mapcar (lambda (pathname) (and pathname (namestring pathname))) (list ,@forms)))

(test "a deferred class is there when it is named" (subtypep 'subprocess-error 'error) t t)
(test "an inner package exports only its share"
  (mapcar (lambda (name) (nth-value 1 (find-symbol name :uiop/os))) '("GETENV" "EMPTYP"))
  (:external :inherited))
(test "every export has a meaning"
  (loop for symbol being the external-symbols of :uiop
        unless (or (fboundp symbol) (boundp symbol) (find-class symbol nil)) collect (string symbol) into others
        finally (return (sort others #'string<)))
  ("FATAL-CONDITION" "SB-GROVEL-UNKNOWN-CONSTANT-CONDITION"))
(test-error "an image without processes starts none" (run-program "true") not-implemented-error)
(test-error "no image can be saved" (dump-image "image") not-implemented-error)
(test-error "a missing package" (find-package* :nowhere) type-error)

(test "timestamps" (list (timestamp< t 1) (timestamp< 1 nil) (timestamp< nil nil) (latest-timestamp 1 3 2)) (t t nil 3))
(test "versions" (list (version= "1.0" "1") (version-compatible-p "1.3" "1.2") (version-compatible-p "2.0" "1.2")) (nil t nil))
(test "levels of deprecation"
  (mapcar (lambda (version) (version-deprecation version :style-warning "3.1")) '("3.0" "3.1" "3.2" "3.3" "4"))
  (nil :style-warning :warning :error :delete))
(test "a deprecated function warns once"
  (while-collecting (seen)
    (handler-bind ((deprecated-function-warning (lambda (c) (seen (deprecated-function-name c)) (muffle-warning c))))
      (eval '(with-deprecation (:warning) (defun old () 1)))
      (seen (+ (funcall 'old) (funcall 'old)))))
  (old 2))
(test "classes by name" (list (class-name (coerce-class :integer :super 'number)) (coerce-class "string" :super 'number :error nil))
  (integer nil))

(test "the parts of a path" (split-unix-namestring-directory-components "/a/./../b/c.d") :absolute ("a" :back "b") "c.d" nil)
(test "merged directories" (merge-pathname-directory-components '(:relative :back "c") '(:absolute "a" "b")) (:absolute "a" "c"))
(test "ensure-pathname changes"
  (names (ensure-pathname "" :empty-is-nil t) (ensure-pathname "a/b" :ensure-directory t :ensure-absolute t :defaults #p"/x/")
         (ensure-pathname "a/" :wilden t) (ensure-pathname "/a" :want-relative 'ignore))
  (nil "/x/a/b/" "a/**/*.*" nil))
(test-error "a parser takes its constraints" (parse-unix-namestring "/a" :want-relative t) error)
(test "locations"
  (names (resolve-location '("/a" "b" "c.d")) (resolve-location '("/a" :**/ :*.*.*)) (resolve-location "/a" :ensure-directory t :wilden t))
  ("/a/b/c.d" "/a/**/*.*" "/a/**/*.*"))
(test "XDG directories"
  (progn (setf (getenv "XDG_CONFIG_HOME") "/c" (getenv "XDG_CONFIG_DIRS") "/d:relative:/e/")
         (mapcar #'namestring (xdg-config-pathnames "app/")))
  ("/c/app/" "/d/app/" "/e/app/"))
(test "the current directory comes back"
  (progn (write-file "/work/a.txt" "text")
         (list (with-current-directory ("/work/") (with-pathname-defaults () (read-file-string "a.txt"))) (namestring (getcwd))))
  ("text" "/"))
(test-error "it must exist" (chdir "/nowhere/") file-error)

(test "quoting for Windows" (escape-windows-command '("a b" "c\"d" "f g\\")) "\"a b\" \"c\\\"d\" \"f g\\\\\"")
(test "an empty word is quoted" (escape-sh-command '("a" "")) "a \"\"")
(test "thunks" (list (standard-eval-thunk "(+ 1 #.2)") (eval-thunk '(+ 1 1)) (eval-thunk nil)) (3 2 nil))
(test "a program's own processor"
  (progn (defmethod slurp-input-stream ((kind (eql :length)) input &key) (length (slurp-stream-string input)))
         (with-input (input "abc") (slurp-input-stream :length input)))
  3)
(test "a shortcut's target"
  (flet ((octets (number count) (loop for index below count collect (ldb (byte 8 (* 8 index)) number))))
    (with-output-file (stream "/a.lnk" :element-type '(unsigned-byte 8))
      (write-sequence (append (octets 76 4) (octets #x46000000000000c00000000000021401 16) (octets 2 56)
                              (mapcan (lambda (field) (octets field 4)) '(33 28 1 0 28 0 31)) '(67 58 0 120 0))
                      stream))
    (parse-windows-shortcut "/a.lnk"))
  "C:x")

(defpackage :from (:use) (:export #:x))
(defpackage :described (:use :cl) (:shadow #:car) (:import-from :uiop #:nest) (:export #:car #:y))
(test "a symbol moves, and stays exported"
  (progn (define-package :to (:use) (:recycle :from) (:export #:x))
         (list (symbol-package-name 'from:x) (nth-value 1 (find-symbol "X" :from))))
  ("TO" :external))
(test "a package as a form" (package-definition-form :described)
  (defpackage "DESCRIBED" (:use "COMMON-LISP") (:shadow "CAR") (:import-from "UIOP" "NEST") (:export "CAR" "Y")))
(test "a package in use is deleted"
  (progn (define-package :user (:use :to)) (delete-package* :to) (package-use-list :user))
  nil)
(test "reified data" (unreify-simple-sexp (reify-simple-sexp '(a :b "c" #(1 nest)))) (a :b "c" #(1 nest)))

(test "a failed compilation leaves no output"
  (let ((*error-output* (make-broadcast-stream)) (*compile-verbose* nil))
    (list (compile-file* (write-file "/c/bad.lisp" "(defun a () (car 1 2))"))
          (and (compile-file* (write-file "/c/good.lisp" "1")) (mapcar #'file-namestring (directory-files "/c/")))))
  (nil ("bad.lisp" "good.lisp" "good.sfasl")))
(test "an image is restored in order"
  (while-collecting (seen)
    (restore-image :restore-hook (list (lambda () (seen 2)) (lambda () (seen 1))) :entry-point (lambda () (seen 3))))
  (1 2 3))
