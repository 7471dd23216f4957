;;;; Atomic operations and waiting. With one thread, which nothing interrupts, every operation is atomic.
(in-package :sb-ext)

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun update-form (place environment make-body)
    "MAKE-BODY is given a variable that has the value of PLACE, and a function that makes a form to store there."
    (multiple-value-bind (temporaries forms stores writer reader) (get-setf-expansion place environment)
      (let ((old (gensym "OLD")))
        (multiple-value-bind (bindings body)
            (funcall make-body old (lambda (value) `(let ((,(first stores) ,value)) ,writer)))
          `(let* (,@(mapcar #'list temporaries forms) ,@bindings (,old ,reader))
             ,@body))))))

(defmacro compare-and-swap (place old new &environment environment)
  (let ((expected (gensym "EXPECTED")) (replacement (gensym "NEW")))
    (update-form place environment
                 (lambda (current store)
                   (values `((,expected ,old) (,replacement ,new))
                           `((when (eq ,current ,expected) ,(funcall store replacement)) ,current))))))

(defmacro cas (place old new)
  `(compare-and-swap ,place ,old ,new))

(defmacro atomic-incf (place &optional (delta 1) &environment environment)
  "Returns the former value."
  (let ((amount (gensym "DELTA")))
    (update-form place environment
                 (lambda (old store) (values `((,amount ,delta)) `(,(funcall store `(+ ,old ,amount)) ,old))))))

(defmacro atomic-decf (place &optional (delta 1))
  `(atomic-incf ,place (- ,delta)))

(defmacro atomic-push (object place)
  `(push ,object ,place))

(defmacro atomic-pop (place)
  `(pop ,place))

(defmacro atomic-update (place function &rest arguments &environment environment)
  (let ((updater (gensym "FUNCTION")) (leading (gensym "ARGUMENTS")))
    (update-form place environment
                 (lambda (old store)
                   (values `((,updater ,function) (,leading (list ,@arguments)))
                           (list (funcall store `(multiple-value-call ,updater (values-list ,leading) ,old))))))))

(defun spin-loop-hint ()
  nil)

(defun seconds-since (start)
  (/ (- (get-internal-real-time) start) internal-time-units-per-second))

(defun get-time-of-day ()
  "The seconds and the microseconds since 1970."
  (floor (situ-system::%microseconds-since-1970) 1000000))

(define-condition timeout (serious-condition)
  ((seconds :initarg :seconds :initform nil :reader timeout-seconds))
  (:report (lambda (condition stream)
             (format stream "The time is up~@[, after ~A second~:P~]." (timeout-seconds condition)))))

(defun call-with-timeout (seconds function)
  "Nothing can interrupt FUNCTION, so that it took too long is signalled when it returns."
  (let ((start (get-internal-real-time)))
    (multiple-value-prog1 (funcall function)
      (when (and seconds (< 0 seconds (seconds-since start)))
        (cerror "Go on." 'timeout :seconds seconds)))))

(defmacro with-timeout (seconds &body body)
  `(call-with-timeout ,seconds (lambda () ,@body)))

(defun poll (test timeout)
  (loop with start = (get-internal-real-time)
        thereis (funcall test)
        until (and timeout (>= (seconds-since start) timeout))
        do (sleep 1/1000)))

(defmacro wait-for (test-form &key timeout)
  `(poll (lambda () ,test-form) ,timeout))

(defstruct (timer (:constructor make-timer (function &key name thread)) (:copier nil) (:predicate nil))
  function name thread)

(defun schedule-timer (timer time &key repeat-interval absolute-p catch-up)
  (declare (ignore timer time repeat-interval absolute-p catch-up))
  (unsupported 'schedule-timer "nothing can interrupt a running program"))

(defun unschedule-timer (timer)
  (check-type timer timer)
  (values))

(defun timer-scheduled-p (timer &key delta)
  (declare (ignore delta))
  (check-type timer timer)
  nil)

(defun list-all-timers ()
  '())
