;; One macro expands into a load-time registration that another macro needs.
;; blame: line 13
;; symbol: *FIELDS*

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *fields* '()))

(defmacro define-field (name)
  `(pushnew ',name *fields*))

(defmacro field-count () (length *fields*))

(define-field title)
(define-field author)

(format t "~&> ~s~%" (field-count))
