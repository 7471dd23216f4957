;;;; System definitions that are compatible with ASDF 3. These files hold what building a system needs, and the build
;;;; compiles them in this order. The rest is listed in asdf/autoloaded.lisp.
(situ-system::%load-bundled-files
 "asdf/package"
 "asdf/components"
 "asdf/configuration"
 "asdf/source-registry"
 "asdf/output-translations"
 "asdf/operations"
 "asdf/readings"
 "asdf/find-system"
 "asdf/defsystem"
 "asdf/lisp-actions"
 "asdf/plan"
 "asdf/operate"
 "asdf/commands"
 "asdf/tools"
 "asdf/autoloaded")
