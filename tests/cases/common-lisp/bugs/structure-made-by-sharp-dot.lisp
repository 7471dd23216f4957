;; The reader calls the constructor of a structure that is defined only at load
;; time.
;; blame: line 6
;; symbol: MAKE-POINT

(defstruct point x y)

(format t "~&> ~s~%" '#.(point-x (make-point :x 3 :y 4)))
