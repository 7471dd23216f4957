;; #. puts a function object into the code.
;; blame: line 5
;; symbol: *TEST*

(defparameter *test* #.#'evenp)

(format t "~&> ~s~%" (funcall *test* 2))
