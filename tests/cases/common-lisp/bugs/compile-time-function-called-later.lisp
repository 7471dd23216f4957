;; A function that nothing calls while loading needs one that the compiled file
;; leaves out.
;; blame: line 6
;; symbol: CHECKSUM

(eval-when (:compile-toplevel :execute)
  (defun checksum (text) (reduce #'+ text :key #'char-code)))

(defun valid-p (text) (= (checksum text) #.(checksum "key")))

(format t "~&> ~s~%" :loaded)
