;; The helper is redefined only at load time, so the compiler silently uses the
;; first definition.
;; blame: line 10
;; symbol: PREFIX

(eval-when (:compile-toplevel :load-toplevel :execute)
  (declaim (notinline prefix))
  (setf (fdefinition 'prefix) (lambda () "old")))

(defun prefix () "new")

(defmacro prefixed (text) (concatenate 'string (prefix) text))

(format t "~&> ~s~%" (prefixed "-name"))
