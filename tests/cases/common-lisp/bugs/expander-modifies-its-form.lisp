;; The macro sorts its arguments in place.
;; blame: line 5
;; symbol: IN-ORDER

(defmacro in-order (&rest numbers)
  `(list ,@(sort numbers #'<)))

(format t "~&> ~s~%" (in-order 3 1 2))
