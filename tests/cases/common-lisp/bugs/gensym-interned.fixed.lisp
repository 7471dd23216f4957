;; gensym-interned.lisp, repaired.

(defmacro define-thunk (variable value)
  (let ((name (gensym "THUNK")))
    `(progn (defun ,name () ,value)
            (defparameter ,variable ',name))))

(define-thunk *answer* 42)

(format t "~&> ~s~%" (funcall *answer*))
