;;;; SBCL's contributed module for regression tests, which has the interface of Waters's RT. Older suites use it in
;;;; place of that library when they are read as SBCL.

(defpackage :sb-rt
  (:use :common-lisp)
  (:export #:*do-tests-when-defined* #:*test* #:deftest #:do-test #:do-tests #:continue-testing #:get-test
           #:pending-tests #:rem-test #:rem-all-tests))

(in-package :sb-rt)

(defvar *test* nil
  "The name of the test that was last defined or run.")

(defvar *do-tests-when-defined* nil)
(defvar *compile-tests* nil "It changes nothing, since EVAL compiles.")
(defvar *catch-errors* t)
(defvar *expected-failures* '())

(defvar *entries* (list nil)
  "A header, and then the tests in the order of their definition. Tools look for it under this name.")

(define-symbol-macro all-tests (rest *entries*))

(defstruct (test (:constructor make-test (name form expected)) (:copier nil) (:predicate nil))
  name form expected (pending t))

(defun find-test (name)
  (find name all-tests :key #'test-name :test #'equal))

(defun existing-test (name)
  (or (find-test name) (error "There is no test named ~S." name)))

(defun add-test (name form expected)
  (let ((test (make-test name form expected)))
    (setf all-tests (if (find-test name) (substitute test (find-test name) all-tests) (append all-tests (list test)))
          *test* name)
    (when *do-tests-when-defined* (do-test))
    name))

(defmacro deftest (name form &rest values)
  `(add-test ',name ',form ',values))

(defun get-test (&optional (name *test*))
  (let ((test (existing-test name)))
    (list* name (test-form test) (test-expected test))))

(defun rem-test (&optional (name *test*))
  (when (find-test name)
    (setf all-tests (remove (find-test name) all-tests))
    name))

(defun rem-all-tests ()
  (setf all-tests '()))

(defun pending-tests ()
  (mapcar #'test-name (remove-if-not #'test-pending all-tests)))

(defun alike-p (a b)
  "Like EQUAL, but it looks inside all arrays."
  (cond ((and (consp a) (consp b)) (and (alike-p (car a) (car b)) (alike-p (cdr a) (cdr b))))
        ((and (vectorp a) (vectorp b)) (and (= (length a) (length b)) (every #'alike-p a b)))
        ((and (arrayp a) (arrayp b))
         (and (equal (array-dimensions a) (array-dimensions b))
              (loop for index below (array-total-size a) always (alike-p (row-major-aref a index) (row-major-aref b index)))))
        (t (equal a b))))

(defun run-test (test stream)
  "Returns its name if it passes."
  (setf *test* (test-name test))
  (let ((actual (block run
                  (handler-bind ((style-warning #'muffle-warning)
                                 (error (lambda (condition) (when *catch-errors* (return-from run (list condition))))))
                    (multiple-value-list (eval (test-form test)))))))
    (if (setf (test-pending test) (not (alike-p actual (test-expected test))))
        (let ((*print-circle* t))
          (format stream "~&Test ~:@(~S~) failed~%Form: ~S~%Expected: ~{~S~^, ~}~%Actual: ~{~S~^, ~}~%"
                  (test-name test) (test-form test) (test-expected test) actual))
        (test-name test))))

(defun do-test (&optional (name *test*))
  (run-test (existing-test name) *standard-output*))

(defun run-pending-tests (stream)
  (format stream "~&Doing ~D pending test~:P of ~D tests total.~%" (length (pending-tests)) (length all-tests))
  (dolist (test (remove-if-not #'test-pending all-tests))
    (format stream "~@[~<~%~:; ~:@(~S~)~>~]" (run-test test stream)))
  (let ((failed (pending-tests)))
    (if failed
        (format stream "~&~D out of ~D total tests failed: ~:@(~{~S~^, ~}~).~%" (length failed) (length all-tests) failed)
        (format stream "~&No tests failed.~%"))
    (null failed)))

(defun continue-testing ()
  (run-pending-tests *standard-output*))

(defun do-tests (&optional (destination *standard-output*))
  (dolist (test all-tests) (setf (test-pending test) t))
  (if (streamp destination)
      (run-pending-tests destination)
      (with-open-file (stream destination :direction :output) (run-pending-tests stream))))
