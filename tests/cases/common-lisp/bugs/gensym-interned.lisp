;; The macro interns the name of a gensym, which is new only in the compiling
;; image.
;; blame: line 6
;; symbol: GENSYM

(defmacro define-thunk (variable value)
  (let ((name (intern (symbol-name (gensym "THUNK")))))
    `(progn (defun ,name () ,value)
            (defparameter ,variable ',name))))

(define-thunk *answer* 42)

(format t "~&> ~s~%" (funcall *answer*))
