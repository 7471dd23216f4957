;; MAKE-PACKAGE runs only at load time, so the compiler cannot read a symbol of
;; the package.
;; blame: line 6
;; symbol: SCRATCH

(make-package "SCRATCH" :use '())

(format t "~&> ~s~%" (symbol-name 'scratch::item))
