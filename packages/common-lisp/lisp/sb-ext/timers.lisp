;;;; Timers and timeouts. The image has one alarm clock, which is set for the first of the timers. It interrupts the
;;;; program at its next call or turn of a loop.
(in-package :sb-ext)

(defvar *interrupts-enabled* t)

(defvar *timers* '()
  "Those that are scheduled, the earliest first.")

(defstruct (timer (:constructor make-timer (function &key name thread)) (:copier nil) (:predicate nil))
  function name thread expiry interval)

(defun now ()
  (/ (get-internal-real-time) internal-time-units-per-second))

(defun get-time-of-day ()
  "The seconds and the microseconds since 1970."
  (floor (situ-system::%microseconds-since-1970) 1000000))

(defun set-expiry (timer expiry)
  "NIL unschedules it."
  (let ((*interrupts-enabled* nil))
    (setf (timer-expiry timer) expiry
          *timers* (merge 'list (remove timer *timers*) (and expiry (list timer)) #'< :key #'timer-expiry))
    (situ-system::%set-alarm-clock (and *timers* (- (timer-expiry (first *timers*)) (now))) #'run-first-timer)
    (values)))

(defun run-first-timer ()
  (let ((timer (first *timers*)))
    (cond ((not *interrupts-enabled*) (situ-system::%set-alarm-clock 1/1000 #'run-first-timer))
          ((null timer))
          ((< (now) (timer-expiry timer)) (set-expiry timer (timer-expiry timer)))
          (t (set-expiry timer (and (timer-interval timer) (+ (now) (timer-interval timer))))
             (funcall (timer-function timer))))))

(defun schedule-timer (timer time &key repeat-interval absolute-p catch-up)
  (declare (ignore catch-up))
  (setf (timer-interval timer) (and repeat-interval (rational repeat-interval)))
  (set-expiry timer (+ (now) (rational (if absolute-p (- time (get-universal-time)) time)))))

(defun unschedule-timer (timer)
  (set-expiry timer nil))

(defun timer-scheduled-p (timer &key (delta 0))
  (and (timer-expiry timer) (or (timer-interval timer) (<= (+ (now) (rational delta)) (timer-expiry timer))) t))

(defun list-all-timers ()
  (copy-list *timers*))

(define-condition timeout (serious-condition)
  ((seconds :initarg :seconds :initform nil :reader timeout-seconds))
  (:report (lambda (condition stream)
             (format stream "The time is up~@[, after ~A second~:P~]." (timeout-seconds condition)))))

(defun call-with-timeout (seconds function)
  (if (and seconds (plusp seconds))
      (let ((timer (make-timer (lambda () (cerror "Go on." 'timeout :seconds seconds)))))
        (unwind-protect (progn (schedule-timer timer seconds) (funcall function))
          (unschedule-timer timer)))
      (funcall function)))

(defmacro with-timeout (seconds &body body)
  `(call-with-timeout ,seconds (lambda () ,@body)))

(defun poll (test timeout)
  (loop with start = (now)
        thereis (funcall test)
        until (and timeout (>= (- (now) start) timeout))
        do (sleep 1/1000)))

(defmacro wait-for (test-form &key timeout)
  `(poll (lambda () ,test-form) ,timeout))
