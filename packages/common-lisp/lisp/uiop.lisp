;;;; The everyday part of UIOP, ASDF's portability layer. The build compiles these files in this order.
(situ-system::%load-bundled-files
 "uiop/package"
 "uiop/autoload"
 "uiop/utilities"
 "uiop/strings"
 "uiop/define-package"
 "uiop/pathnames"
 "uiop/file-system"
 "uiop/streams"
 "uiop/process"
 "uiop/autoloaded")
