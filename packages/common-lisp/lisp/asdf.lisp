;;;; System definitions that are compatible with ASDF 3. The build compiles these files in this order.
(situ-system::%load-bundled-files
 "asdf/package"
 "asdf/components"
 "asdf/conditions"
 "asdf/source-registry"
 "asdf/operations"
 "asdf/readings"
 "asdf/verdicts"
 "asdf/find-system"
 "asdf/defsystem"
 "asdf/package-inferred"
 "asdf/lisp-actions"
 "asdf/plan"
 "asdf/operate"
 "asdf/commands"
 "asdf/tools"
 "asdf/autoloaded")
