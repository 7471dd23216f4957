;;; What the compiler can see to be wrong.

(defun warnings (form)
  (let ((texts '()))
    (handler-bind ((warning (lambda (c) (push (princ-to-string c) texts) (muffle-warning c))))
      (compile nil `(lambda (x) ,form)))
    texts))

(test "a keyword that a standard function lacks" (warnings '(find 1 x :tset #'eql)) ("FIND has no keyword parameter :TSET."))
(test "too few arguments for a format control"
      (warnings '(format t "~A~%~5D" x)) ("This format control needs 2 arguments, but is given 1."))
(test "a malformed format control" (length (warnings '(error "~{" x))) 1)
(test "what may be right is let be"
      (warnings '(list (find 1 x :tset 1 :allow-other-keys t) (find 1 x x 1 :tset 1) (format t "~A~^ ~A" x) (format t "~D~:P" x)))
      nil)
