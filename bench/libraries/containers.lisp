;;; A red-black tree and a queue, both of them classes.
;;; Needs: cl-containers
(defun work ()
  (let ((tree (containers:make-container 'containers:red-black-tree))
        (queue (containers:make-container 'containers:basic-queue))
        (sum 0))
    (dotimes (i 3000)
      (dolist (container (list tree queue)) (containers:insert-item container (mod (* i 7919) 3001))))
    (loop until (containers:empty-p queue)
          do (let ((item (containers:delete-first queue)))
               (when (containers:find-item tree item) (incf sum item))))
    sum))
