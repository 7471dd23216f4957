;; expander-defines-function.lisp, repaired.

(defmacro define-constant-function (name value)
  `(defun ,name () ,value))

(define-constant-function greet :hello)

(format t "~&> ~s~%" (funcall 'greet))
