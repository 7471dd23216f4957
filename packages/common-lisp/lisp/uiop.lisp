;;;; UIOP, ASDF's portability layer. These files hold what building a system needs, and the build compiles them in this
;;;; order. The rest is listed in uiop/autoloaded.lisp.
(situ-system::%load-bundled-files
 "uiop/package"
 "uiop/autoload"
 "uiop/utilities"
 "uiop/strings"
 "uiop/pathnames"
 "uiop/file-system"
 "uiop/streams"
 "uiop/environment"
 "uiop/locations"
 "uiop/autoloaded")
