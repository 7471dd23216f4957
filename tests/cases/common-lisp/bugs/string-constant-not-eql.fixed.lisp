;; string-constant-not-eql.lisp, repaired.

(defparameter +greeting+ "hello")

(format t "~&> ~s~%" +greeting+)
