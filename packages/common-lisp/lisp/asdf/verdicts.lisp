;;;; What `situ test` calls: it performs TEST-OP, and finds out whether the tests passed.
;;;;
;;;; ASDF has no way for tests to report that. So as soon as a framework has been loaded, the functions with which it runs
;;;; tests are wrapped, and the result of each outermost run is judged. Runs within a run are the tests' own business: a
;;;; framework's suite makes some fail on purpose. For tests without a known framework, see runners.lisp.
(in-package :asdf)

(always-loaded
  (defvar *verdicts* '()
    "Lists of a system's name, who judged its tests, and :PASSED or :FAILED; the latest first."))

(defvar *running-framework* nil
  "The package of the framework whose run is in progress.")

(defvar *watched-functions* '())

(defun framework-symbol (name)
  (find-symbol* name *running-framework*))

(defun ask (name &rest arguments)
  (apply (framework-symbol name) arguments))

(defun setting (name)
  (let ((variable (find-symbol* name *running-framework* nil)))
    (and (boundp variable) (symbol-value variable))))

;;; Each judge takes the values of a run, and returns :PASSED, :FAILED, or NIL if no test was run.
(defun verdict (ran passed)
  (cond ((not passed) :failed) (ran :passed)))

(defun judge-boolean (passed &rest details)
  (declare (ignore details))
  (verdict t passed))

(defun judge-fiveam (results)
  (verdict results (notany (lambda (result) (typep result (framework-symbol :test-failure))) results)))

(defun judge-parachute (report)
  (verdict (plusp (length (ask :results report))) (not (eq (ask :status report) :failed))))

(defun judge-rove (passed &optional (results t) &rest details)
  (declare (ignore details))
  (verdict results passed))

(defun judge-rt (&rest values)
  (declare (ignore values))
  (verdict (rest (setting :*entries*)) (subsetp (ask :pending-tests) (setting :*expected-failures*) :test #'equal)))

(defun judge-fiasco (&rest values)
  (declare (ignore values))
  (verdict t (every (lambda (failure) (ask :expected-p failure)) (ask :failures-of (setting :*context*)))))

(defun judge-lift (result)
  (and result (verdict (ask :tests-run result) (not (or (ask :failures result) (ask :errors result))))))

(defun judge-lisp-unit2 (results)
  (verdict (ask :tests results) (every (lambda (status) (zerop (ask :len (ask status results)))) '(:errors :failed))))

(defun judge-lisp-unit (results)
  (and results (verdict (ask :test-names results) (not (or (ask :failed-tests results) (ask :error-tests results))))))

(defun judge-try (trial)
  (and trial (verdict t (ask :passedp trial))))

(defparameter *frameworks*
  '(("FiveAM" :it.bese.fiveam judge-fiveam :run)
    ("Parachute" :parachute judge-parachute :test)
    ("Rove" :rove/core/suite judge-rove :call-with-suite)
    ("Rove" :rove judge-rove :run)
    ("Rove" :rove judge-boolean :run-test)
    ("Rove" :rove/core/suite/package judge-rove :run-suite)
    ("Prove" :prove.suite judge-boolean :finalize)
    ("Prove" :prove.asdf judge-boolean :run-test-system :run)
    ("RT" :regression-test judge-rt :do-entries)
    ("RT" :sb-rt judge-rt :run-pending-tests)
    ("Fiasco" :fiasco judge-fiasco :run-test-body-in-handlers)
    ("Lift" :lift judge-lift :run-tests :run-test)
    ("lisp-unit2" :lisp-unit2 judge-lisp-unit2 :run-tests)
    ("lisp-unit" :lisp-unit judge-lisp-unit :run-tests :run-tags)
    ("Try" :try judge-try :try))
  "A name, a package, a judge, and the functions of the package that run tests.")

(defun note-verdict (judge verdict)
  (let ((action (first *actions-in-progress*)))
    (when (and verdict action)
      (push (list (component-name (component-system (action-component action))) judge verdict) *verdicts*))))

(defun call-judged (name package judge function arguments)
  (if *running-framework*
      (apply function arguments)
      (let* ((*running-framework* package)
             (values (multiple-value-list (apply function arguments))))
        ;; Another version of the framework may have other results, and then gives no verdict.
        (note-verdict name (ignore-errors (apply judge values)))
        (values-list values))))

(defun watch-framework (name package judge &rest entrances)
  (dolist (entrance (mapcar (lambda (name) (find-symbol* name package nil)) entrances))
    (when (and (fboundp entrance) (not (macro-function entrance)) (not (member entrance *watched-functions*)))
      (push entrance *watched-functions*)
      (situ-system::%wrap-function entrance (lambda (function &rest arguments)
                                              (call-judged name package judge function arguments))))))

(defun watch-frameworks ()
  (dolist (framework *frameworks*) (apply #'watch-framework framework)))

(defun has-tests-p (action)
  "Whether an action runs tests, or loads something that may, beyond what TEST-OP does for any system."
  (let ((operation (action-operation action))
        (component (action-component action)))
    (and (typep operation 'test-op)
         (or (rest (compute-applicable-methods #'perform (list operation component)))
             (rest (action-dependencies action))))))

(defun %run-tests (name)
  "Returns whether the system defines any tests."
  (let ((*testing* t))
    (some #'has-tests-p (plan-steps (nth-value 1 (operate 'test-op name))))))

(defun %verdicts ()
  "For each system and judge, a list of their names and whether every run passed. A runner's name is NIL."
  (loop for key in (remove-duplicates (mapcar #'butlast (reverse *verdicts*)) :test #'equal :from-end t)
        collect `(,@key ,(not (member `(,@key :failed) *verdicts* :test #'equal)))))
