;;;; SBCL's extensions, as its manual describes them. The build compiles these files in this order.
(situ-system::%load-bundled-files
 "sb-ext/package"
 "sb-ext/compiler"
 "sb-ext/package-locks"
 "sb-ext/atomics"
 "sb-ext/timers"
 "sb-ext/memory"
 "sb-ext/numbers"
 "sb-ext/process"
 "sb-ext/octets"
 "sb-ext/programs")
