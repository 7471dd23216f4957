(in-package :asdf)

(uiop::autoload "asdf/attempts" "asdf/standalone")
