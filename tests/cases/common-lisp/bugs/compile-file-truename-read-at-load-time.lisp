;; The variable is read when the file is loaded, and by then it names nothing.
;; blame: line 5
;; symbol: *COMPILE-FILE-TRUENAME*

(defparameter *source* *compile-file-truename*)

(format t "~&> ~s~%" (and *source* t))
