;; special-proclaimed-at-load-time.lisp, repaired.

(declaim (special *depth*))

(defun depth-bound-p () (boundp '*depth*))
(defun descend () (let ((*depth* 1)) (and *depth* (depth-bound-p))))

(format t "~&> ~s~%" (descend))
