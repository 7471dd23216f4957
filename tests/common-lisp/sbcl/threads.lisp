;;; Locks and atomic operations, with one thread.

(require :sb-thread)
(use-package :sb-thread)
(defvar *mutex* (make-mutex :name "test"))

(test "a mutex is held for its body" (list (with-mutex (*mutex*) (holding-mutex-p *mutex*)) (holding-mutex-p *mutex*)) (t nil))
(test "an exit releases it" (progn (catch 'out (with-mutex (*mutex*) (throw 'out nil))) (mutex-owner *mutex*)) nil)
(test-error "it is not recursive" (with-mutex (*mutex*) (with-mutex (*mutex*))) thread-deadlock)
(test "unless asked to be" (with-recursive-lock (*mutex*) (with-recursive-lock (*mutex*) 1) (holding-mutex-p *mutex*)) t)
(test "a timed wait fails, and lets go" (with-mutex (*mutex*) (list (condition-wait (make-waitqueue) *mutex* :timeout 0) (holding-mutex-p *mutex*))) (nil nil))
(test-error "a wait that nothing can end" (wait-on-semaphore (make-semaphore)) thread-deadlock)
(test "a semaphore counts" (let ((s (make-semaphore :count 1))) (signal-semaphore s 2) (list (wait-on-semaphore s :n 2) (try-semaphore s) (try-semaphore s))) (1 0 nil))
(test "no second thread" (handler-case (make-thread #'list) (error (e) (princ-to-string e))) "MAKE-THREAD cannot work in Situ: an image has one thread.")
(test "the first is there" (equal (list-all-threads) (list *current-thread*)) t)

(test "compare-and-swap" (let ((cell (list 1))) (list (sb-ext:cas (car cell) 2 3) (sb-ext:cas (car cell) 1 4) cell)) (1 1 (4)))
(test "atomic-incf gives the former value" (let ((cell (list 1))) (list (sb-ext:atomic-incf (car cell) 5) (sb-ext:atomic-decf (car cell)) cell)) (1 6 (5)))
(test "atomic-update passes the value last" (let ((cell (list 1))) (sb-ext:atomic-update (car cell) #'- 10)) 9)
(test-error "a timeout cuts a sleep short" (sb-ext:with-timeout 0.001 (sleep 100)) sb-ext:timeout)
(test "and is gone after its body" (list (sb-ext:with-timeout 100 1) (sb-ext:list-all-timers)) (1 ()))
(require :sb-int)
(test "a timer waits until interrupts are allowed"
      (let ((events '()))
        (sb-sys:without-interrupts
          (sb-ext:schedule-timer (sb-ext:make-timer (lambda () (push :timer events))) 0)
          (sleep 0.002)
          (push :body events))
        (sb-ext:wait-for (rest events) :timeout 10)
        events)
      (:timer :body))
