;; expander-modifies-its-form.lisp, repaired.

(defmacro in-order (&rest numbers)
  `(list ,@(sort (copy-list numbers) #'<)))

(format t "~&> ~s~%" (in-order 3 1 2))
