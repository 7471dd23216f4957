;; The macro defines a function while it expands, instead of expanding into a
;; definition.
;; blame: line 6
;; symbol: GREET

(defmacro define-constant-function (name value)
  (eval `(defun ,name () ,value))
  nil)

(define-constant-function greet :hello)

(format t "~&> ~s~%" (funcall 'greet))
