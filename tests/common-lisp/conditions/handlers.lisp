;;; Signalling and handling.

(defmacro report-of (form) `(handler-case ,form (condition (c) (princ-to-string c))))

(test "handler-case passes on all values" (handler-case (values 1 2) (error () 0)) 1 2)
(test "the first clause that fits is taken" (handler-case (car 1) (warning () 1) (error () 2) (type-error () 3)) 2)
(test "a clause may have a compound type" (handler-case (signal "x") ((and condition (not error)) () :yes)) :yes)
(test "a :no-error clause runs outside the handlers"
      (handler-case (handler-case (values 1 2) (error () :inner) (:no-error (a b) (error "~A" (+ a b)))) (error () :outer))
      :outer)
(test "a clause runs after the cleanups"
      (let (log) (handler-case (unwind-protect (error "x") (push :cleanup log)) (error () (push :clause log)))) (:clause :cleanup))
(test "handlers that decline run from the inside out"
      (let (log)
        (handler-bind ((condition (lambda (c) c (push 3 log))))
          (handler-bind ((condition (lambda (c) c (push 1 log))) (t (lambda (c) c (push 2 log)))) (signal "x")))
        log)
      (3 2 1))
(test "a handler does not see its own form's handlers"
      (handler-case (handler-bind ((warning (lambda (c) c (error "x"))) (error (lambda (c) c (throw :wrong 1)))) (warn "w"))
        (simple-error () :outer))
      :outer)
(test "ignore-errors gives the condition" (type-of (nth-value 1 (ignore-errors (error "x")))) simple-error)
(test-error "a datum must designate a condition" (error 1) type-error)
(test-error "warn needs a warning" (warn 'error) type-error)
(test "warn prints on *error-output*"
      (string-right-trim '(#\Newline) (with-output-to-string (*error-output*) (warn "careful: ~D" 1))) "WARNING: careful: 1")
(test "a muffled warning prints nothing"
      (with-output-to-string (*error-output*) (handler-bind ((warning #'muffle-warning)) (warn "x"))) "")

(test "a library error has slots and a report"
      (handler-case (car 1) (type-error (c) (list (type-error-datum c) (type-error-expected-type c) (princ-to-string c))))
      (1 list "The value 1 is not of type LIST."))
(test "a report on a circular object ends" (report-of (1+ (let ((x (list 1))) (setf (cdr x) x) (copy-list (list x)))))
      "The value (#1=(1 . #1#)) is not of type NUMBER.")
(test "a library's simple error has a format control"
      (handler-case (set :~key 1)
        (simple-error (c)
          (string= (apply #'format nil (simple-condition-format-control c) (simple-condition-format-arguments c)) (princ-to-string c))))
      t)
(test "a condition with unbound slots still has a report" (princ-to-string (make-condition 'type-error))
      "A condition of the type TYPE-ERROR was signalled.")
(test "a condition is unreadable" (subseq (prin1-to-string (make-condition 'error)) 0 9) "#<ERROR {")

(defun bottomless (n) (1+ (bottomless n)))
(defun bottomless-with-handlers (n) (1+ (handler-case (bottomless-with-handlers n) (warning () 0))))
(test "a stack overflow is a storage-condition" (handler-case (bottomless 1) (storage-condition () :full)) :full)
(test "so it is when every frame has handlers" (handler-case (bottomless-with-handlers 1) (storage-condition () :full)) :full)

(test "the debugger hook is called with itself unbound"
      (block nil (let ((*debugger-hook* (lambda (c hook) (return (list (type-of c) (functionp hook) *debugger-hook*))))) (error "x")))
      (simple-error t nil))
(test-error "break passes over the hook" (block nil (let ((*debugger-hook* (lambda (c h) c h (return)))) (break))) simple-condition)
(test-error "*break-on-signals* comes before the handlers"
            (let ((*break-on-signals* 'error)) (ignore-errors (error "x"))) simple-condition)
(test-error "a report that fails does not hide its condition" (error "~Q~") simple-error)
