;; The macro looks in a hash table that exists at compile time, but is filled
;; only at load time.
;; blame: line 9
;; symbol: *UNITS*

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *units* (make-hash-table)))

(setf (gethash :kilometre *units*) 1000)
(setf (gethash :mile *units*) 1609)

(defmacro metres (n unit) (* n (gethash unit *units* 1)))

(format t "~&> ~s~%" (metres 2 :mile))
