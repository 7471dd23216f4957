;;;; The parts of UIOP that are loaded on first use. The build compiles them in this order.
(in-package :uiop)

(export-parts "uiop/names" "UIOP/" "ASDF/")

(autoload "uiop/conditions" "uiop/rare-utilities" "uiop/pathname-checks" "uiop/stream-utilities" "uiop/temporary-files"
          "uiop/define-package" "uiop/package-surgery" "uiop/deprecation" "uiop/configuration" "uiop/windows" "uiop/image"
          "uiop/lisp-build" "uiop/combine" "uiop/escaping" "uiop/launch-program" "uiop/run-program")
