;;; Restarts, and the correctable errors.

(test "restart-case passes on all values" (restart-case (values 1 2) (skip ())) 1 2)
(test "a clause takes a whole lambda list"
      (restart-case (invoke-restart 'pick 1 :b 2) (other () 0) (pick (a &key b (c 3)) (list a b c))) (1 2 3))
(test "a restart-bind restart returns to its caller" (restart-bind ((twice (lambda (x) (values x x)))) (invoke-restart 'twice 1)) 1 1)
(test "restarts are listed from the inside out"
      (restart-case (restart-case (mapcar #'restart-name (subseq (compute-restarts) 0 3)) (a ()) (b ())) (c ())) (a b c))
(test "a test hides a restart" (restart-case (find-restart 'hidden) (hidden () :test (lambda (c) c nil))) nil)
(test "reports are strings or functions"
      (restart-case (with-simple-restart (b "Skip ~D." 2) (list (princ-to-string (find-restart 'a)) (princ-to-string (find-restart 'b))))
        (a () :report "Go on."))
      ("Go on." "Skip 2."))
(test "the interactive function gives the arguments"
      (restart-case (invoke-restart-interactively 'a) (a (x) :interactive (lambda () '(5)) x)) 5)
(test "with-simple-restart tells that it was used" (with-simple-restart (skip "Skip.") (invoke-restart 'skip)) nil t)
(test-error "a restart ends with its form" (invoke-restart (restart-case (find-restart 'a) (a ()))) control-error)
(test-error "muffle-warning needs its restart" (muffle-warning) control-error)
(test "use-value does not" (use-value 1) nil)

(test "restart-case associates its restarts with the condition that it signals, even through a macro"
      (macrolet ((fail () '(error "x")))
        (block nil
          (handler-bind ((error (lambda (c) (return (list (and (find-restart 'a c) t) (find-restart 'a (make-condition 'error)))))))
            (restart-case (fail) (a ())))))
      (t nil))
(test "cerror formats its restart's report from the arguments"
      (let (report)
        (handler-bind ((error (lambda (c) (setq report (princ-to-string (find-restart 'continue c))) (continue c))))
          (list (cerror "Use ~D." "No ~D." 1) report)))
      (nil "Use 1."))

(test "check-type stores and checks again"
      (let ((x 'a) (offers (list 'b 1))) (handler-bind ((type-error (lambda (c) (store-value (pop offers) c)))) (check-type x integer)) x) 1)
(test "check-type uses the description"
      (let ((x 1)) (handler-case (check-type x string "a name") (type-error (c) (princ-to-string c))))
      "The value of X is 1, which is not a name.")
(test "a handler that continues an assertion is asked nothing"
      (let ((x 0)) (handler-bind ((error (lambda (c) (incf x) (continue c)))) (assert (= x 2) (x))) x) 2)
(test "a person who continues it is asked for new values"
      (let ((x 0) (*query-io* (make-two-way-stream (make-string-input-stream (format nil "y~%(+ 1 1)")) (make-string-output-stream))))
        (handler-bind ((error (lambda (c) c (invoke-restart-interactively 'continue)))) (assert (= x 2) (x)))
        x)
      2)
(test-error "assert signals the condition that it is given" (assert nil () 'program-error) program-error)

(defvar *unset*)
(defun answering (restart value thunk)
  (handler-bind ((cell-error (lambda (c) (invoke-restart (find-restart restart c) value)))) (funcall thunk)))
(test "use-value stands in for an unbound variable once"
      (list (answering 'use-value 2 (lambda () (+ 1 *unset*))) (boundp '*unset*)) (3 nil))
(test "store-value gives an unbound variable its value"
      (progv '(*unset*) () (list (answering 'store-value 2 (lambda () *unset*)) *unset*)) (2 2))
(test "a variable that was supplied has one value"
      (handler-bind ((unbound-variable (lambda (c) (use-value (floor 7 2) c)))) (symbol-value '*unset*)) 3)
(test "continue tries a variable again"
      (progv '(*unset*) () (handler-bind ((unbound-variable (lambda (c) (setq *unset* 5) (continue c)))) *unset*)) 5)
(test "use-value stands in for an undefined function, with the call's arguments"
      (answering 'use-value 'floor (lambda () (funcall 'not-yet-written 7 2))) 3 1)
(test "store-value defines an undefined function"
      (list (answering 'store-value #'1+ (lambda () (not-yet-written 1))) (not-yet-written 5)) (2 6))
