;; macro-defined-and-used-in-one-form.lisp, repaired.

(defmacro squared (form) `(expt ,form 2))

(let ((side 3))
  (defun area () (squared side)))

(format t "~&> ~s~%" (area))
