;;; ASDF's interface beyond building: plans, restarts, bundles and the registry of systems.
(require :asdf)
(use-package '(:asdf :uiop))

(defvar *loaded* '())

(defun write-file (name text)
  (with-output-file (stream (ensure-directories-exist name) :if-exists :supersede) (write-string text stream)))

(defmacro loads (&body body) `(let ((*loaded* '())) ,@body (reverse *loaded*)))

(write-file "/s/base.asd" "(defsystem \"base\" :components ((:file \"base\")))")
(write-file "/s/app.asd" "(defsystem \"app\" :author \"A\" :version \"2\" :depends-on (\"base\") :components ((:file \"app\")))
                          (defsystem \"app/more\")")
(write-file "/s/base.lisp" "(push :base *loaded*) ; no newline")
(write-file "/s/app.lisp" "(push :app *loaded*)")
(push #p"/s/" *central-registry*)

(defun planned (operation system)
  (loop for (operation . component) in (traverse operation system)
        when (and (typep component 'source-file) (not (typep operation 'prepare-op)))
          collect (list (type-of operation) (component-name component))))

(test "a plan" (planned 'load-op "app") ((compile-op "base") (load-op "base") (compile-op "app") (load-op "app")))
(test "performing it" (loads (perform-plan (make-plan nil 'load-op "app"))) (:base :app))
(test "leaves nothing to do" (planned 'load-op "app") nil)
(test "a secondary system is described by its primary" (let ((more (find-system "app/more"))) (list (system-author more) (system-version more)))
  ("A" "2"))
(test "an inner package has names of its own" (asdf/component:component-description (find-system "app")) nil)

(test "concatenated sources" (loads (operate 'monolithic-load-compiled-concatenated-source-op "app")) (:base :app))
(test "those of one system" (loads (operate 'load-concatenated-source-op "app")) (:app))
(test "a bundle" (progn (operate 'compile-bundle-op "app") (loads (load (output-file 'compile-bundle-op "app")))) (:app))
(test "a delivered system"
  (progn (operate 'monolithic-deliver-asd-op "app")
         (let ((*central-registry* (list (pathname-directory-pathname (output-file 'monolithic-deliver-asd-op "app")))))
           (clear-system "app")
           (loads (load-system "app"))))
  (:base :app))
(test-error "no program can be saved" (operate 'program-op "base") system-definition-error)

(write-file "/s/flaky.asd" "(defsystem \"flaky\" :perform (load-op (o c) (push :try cl-user::*loaded*) (error \"No.\")))")
(test "an action is tried again, then accepted"
  (loads (handler-bind ((error (lambda (c) (invoke-restart (find-restart (if (rest *loaded*) 'accept 'retry) c)))))
           (load-system "flaky")))
  (:try :try))
(test "a missing system is looked for again"
  (handler-bind ((missing-component (lambda (c)
                                      (write-file "/s/late.asd" "(defsystem \"late\")")
                                      (invoke-restart (find-restart 'retry c)))))
    (component-name (find-system "late")))
  "late")
(write-file "/s/broken.asd" "(error \"No.\")")
(test "an error in a definition" (handler-case (find-system "broken") (load-system-definition-error (c) (error-name c))) "broken")
(test "an immutable system is never built again"
  (progn (register-immutable-system "base")
         (write-file "/s/base.lisp" "(push :changed *loaded*)")
         (loads (clear-system "base") (load-system "base" :force t)))
  nil)

(test-error "the workings of ASDF's planner are refused" (asdf/session:toplevel-asdf-session) not-implemented-error)
(test-error "even the generic ones" (asdf/action:compute-action-stamp nil nil nil :just-done t) not-implemented-error)

(write-file "/s/timed.asd" "(defsystem \"timed\")")
(test "an action has a time once it has been performed"
  (flet ((time-of () (asdf::component-operation-time (make-operation 'load-op) (find-system "timed"))))
    (list (time-of) (progn (load-system "timed") (time-of))))
  (nil t))
