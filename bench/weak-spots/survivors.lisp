;;; A million small lists that all stay alive, so the collector must copy them.
(defun work ()
  (length (loop for i below 1000000 collect (list i i))))
