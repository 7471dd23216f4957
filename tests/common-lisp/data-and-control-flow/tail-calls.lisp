;;; A call in tail position takes no stack.

(defun count-up (n total) (if (zerop n) total (count-up (1- n) (1+ total))))
(defun even-p (n) (if (zerop n) (values t :even) (odd-p (1- n))))
(defun odd-p (n) (if (zerop n) (values nil :odd) (even-p (1- n))))
(defun by-apply (n &rest rest) (if (zerop n) rest (apply #'by-apply (1- n) rest)))
(defun by-values (n) (if (zerop n) :done (multiple-value-call #'by-values (1- n))))
(defun by-keywords (&key (n 0)) (if (zerop n) :done (by-keywords :n (1- n))))
(defun then (n continuation) (if (zerop n) (funcall continuation) (then (1- n) (lambda () (funcall continuation)))))

(test "of itself" (count-up 50000 0) 50000)
(test "of another, with all its values" (multiple-value-list (even-p 50001)) (nil :odd))
(test "of local functions" (labels ((a (n) (if (zerop n) :a (b (1- n)))) (b (n) (a n))) (list (a 50000) (b 1))) (:a :a))
(test "by APPLY" (by-apply 50000 1 2) (1 2))
(test "by MULTIPLE-VALUE-CALL" (by-values 50000) :done)
(test "with keywords" (by-keywords :n 50000) :done)
(test "of closures" (then 50000 (lambda () :done)) :done)
(test "from a function that the library calls" (mapcar #'even-p '(50000 1)) (t nil))
(test "an exit from a long chain runs the cleanups around it"
      (let ((cleaned nil))
        (list (block out (unwind-protect (then 500 (lambda () (return-from out :left))) (setq cleaned t))) cleaned))
      (:left t))
(test "so does an error" (handler-case (then 500 (lambda () (error "No."))) (simple-error () :handled)) :handled)

(defvar *depth* 0)
(defun bound (n) (if (zerop n) *depth* (let ((*depth* (1+ *depth*))) (bound (1- n)))))
(test "a call under a binding is not one" (list (bound 300) *depth*) (300 0))

(defun keeps-frames (n) (declare (optimize (debug 3))) (keeps-frames (1+ n)))
(test "nor is one where the most debugging is asked for" (handler-case (keeps-frames 0) (storage-condition () :full)) :full)
