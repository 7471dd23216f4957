;;; Non-local exits that leave a function, and errors that are handled.
(defun walk (function list) (dolist (item list) (funcall function item)))
(defun fail (number) (error "~D is wrong." number))
(defun work ()
  (loop for i below 10000
        sum (block found (walk (lambda (item) (when (> item 2) (return-from found item))) '(1 2 3)))
        sum (handler-case (fail i) (error () 1))))
