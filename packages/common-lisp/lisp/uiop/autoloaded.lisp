(in-package :uiop)

(autoload "uiop/combine")
