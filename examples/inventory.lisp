;;; Input for unused-variables.mjs and macro-stepper.mjs.

(defmacro until (test &body body)
  `(do () (,test) ,@body))

(defmacro drain ((item stack) &body body)
  `(until (null ,stack)
     (let ((,item (pop ,stack))) ,@body)))

(defun total (orders)
  (let ((sum 0))
    (drain (order orders)
      (incf sum (third order)))
    sum))

(defun names (orders)
  (loop for order in orders
        collect (destructuring-bind (name count price) order
                  (declare (ignore count))
                  name)))
