;; expander-exports-symbol.lisp, repaired.

(defpackage "GEOMETRY" (:use "COMMON-LISP"))
(in-package "GEOMETRY")

(defmacro define-public (name parameters &body body)
  `(progn (eval-when (:compile-toplevel :load-toplevel :execute) (export ',name))
          (defun ,name ,parameters ,@body)))

(define-public area (side) (* side side))

(format t "~&> ~s~%" (nth-value 1 (find-symbol "AREA")))
