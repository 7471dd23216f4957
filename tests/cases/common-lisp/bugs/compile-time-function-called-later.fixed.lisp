;; compile-time-function-called-later.lisp, repaired.

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun checksum (text) (reduce #'+ text :key #'char-code)))

(defun valid-p (text) (= (checksum text) #.(checksum "key")))

(format t "~&> ~s~%" :loaded)
