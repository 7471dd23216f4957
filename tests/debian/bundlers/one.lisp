(defun one () 1)
