;; The symbol macro is defined after its use, so the use is compiled as a
;; variable.
;; blame: line 8
;; symbol: ORIGIN

(defun start () origin)

(define-symbol-macro origin (list 0 0))

(format t "~&> ~s~%" (start))
