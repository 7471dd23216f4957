;; The macro reads a property that is put only at load time.
;; blame: line 5
;; symbol: JUMP

(setf (get 'jump 'opcode) 7)

(defmacro opcode (name) (get name 'opcode 0))

(format t "~&> ~s~%" (opcode jump))
