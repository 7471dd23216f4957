;; expansion-registers-at-load-time.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *fields* '()))

(defmacro define-field (name)
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (pushnew ',name *fields*)))

(defmacro field-count () (length *fields*))

(define-field title)
(define-field author)

(format t "~&> ~s~%" (field-count))
