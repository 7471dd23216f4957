;; PROCLAIM runs only at load time, so the compiler binds the variable lexically.
;; blame: line 5
;; symbol: *DEPTH*

(proclaim '(special *depth*))

(defun depth-bound-p () (boundp '*depth*))
(defun descend () (let ((*depth* 1)) (and *depth* (depth-bound-p))))

(format t "~&> ~s~%" (descend))
