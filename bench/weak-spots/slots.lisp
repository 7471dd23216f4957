;;; Double floats in the slots of structures.
(defstruct body (place 1d0 :type double-float) (speed 0d0 :type double-float))
(defun work ()
  (let ((bodies (loop repeat 100 collect (make-body))))
    (dotimes (step 10000 (round (* 1000 (body-place (first bodies)))))
      (dolist (body bodies)
        (decf (body-speed body) (* 0.01d0 (body-place body)))
        (incf (body-place body) (* 0.01d0 (body-speed body)))))))
