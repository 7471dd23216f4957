(defpackage :uiop
  (:use :common-lisp)
  (:nicknames :uiop/driver :uiop/package :uiop/utility :uiop/os :uiop/pathname :uiop/filesystem :uiop/stream
              :uiop/image :uiop/version :uiop/lisp-build :uiop/run-program :uiop/launch-program :uiop/configuration
              :asdf/driver)
  (:export
   ;; utilities.lisp
   #:find-package* #:find-symbol* #:intern* #:symbol-call #:nest #:if-let #:appendf #:while-collecting #:ensure-list
   #:length=n-p #:remove-plist-key #:remove-plist-keys #:ensure-gethash #:list-to-hash-set #:ensure-function
   #:call-function #:call-functions #:access-at #:featurep #:parse-body #:with-upgradability #:find-class*
   #:style-warn #:simple-style-warning #:match-condition-p #:match-any-condition-p #:call-with-muffled-conditions
   #:with-muffled-conditions #:not-implemented-error #:parameter-error #:lexicographic< #:lexicographic<=
   #:symbol-package-name #:register-hook-function
   ;; strings.lisp
   #:emptyp #:first-char #:last-char #:strcat #:reduce/strcat #:split-string #:string-prefix-p #:string-suffix-p
   #:string-enclosed-p #:stripln #:+cr+ #:+lf+ #:+crlf+ #:standard-case-symbol-name #:find-standard-case-symbol
   #:parse-version #:unparse-version #:version< #:version<= #:next-version #:frob-substrings #:base-string-p
   #:escape-sh-token #:escape-sh-command
   ;; define-package.lisp
   #:define-package #:ensure-package
   ;; pathnames.lisp
   #:native-namestring #:parse-native-namestring #:absolute-pathname-p #:relative-pathname-p #:directory-pathname-p
   #:file-pathname-p #:hidden-pathname-p #:logical-pathname-p #:physical-pathname-p #:pathname-equal
   #:pathname-directory-pathname #:pathname-parent-directory-pathname #:ensure-directory-pathname #:split-name-type
   #:parse-unix-namestring #:unix-namestring #:merge-pathnames* #:subpathname #:subpathname* #:subpathp
   #:enough-pathname #:ensure-absolute-pathname #:nil-pathname #:*nil-pathname* #:*wild-file* #:*wild-directory*
   #:*wild-inferiors* #:*wild-path* #:*wild-file-for-directory* #:wilden #:with-pathname-defaults
   #:*wild* #:pathname-root #:add-pathname-suffix #:relativize-pathname-directory #:directory-separator-for-host
   #:inter-directory-separator #:split-native-pathnames-string
   ;; file-system.lisp
   #:getcwd #:get-pathname-defaults #:with-current-directory #:call-with-current-directory #:truename* #:truenamize
   #:resolve-symlinks #:probe-file* #:file-exists-p #:directory-exists-p #:safe-file-write-date #:directory*
   #:directory-files #:subdirectories #:collect-sub*directories #:ensure-pathname #:ensure-all-directories-exist
   #:delete-file-if-exists #:rename-file-overwriting-target #:delete-empty-directory #:delete-directory-tree
   #:current-lisp-file-pathname #:load-pathname #:compile-file-type #:lispize-pathname #:compile-file-pathname*
   #:compile-file* #:load* #:combine-fasls
   ;; streams.lisp
   #:*default-encoding* #:*utf-8-external-format* #:encoding-external-format #:with-safe-io-syntax
   #:call-with-safe-io-syntax #:safe-read-from-string #:with-input-file #:call-with-input-file #:with-output-file
   #:call-with-output-file #:with-input #:with-output #:copy-stream-to-stream #:concatenate-files #:copy-file
   #:slurp-stream-string #:slurp-stream-lines #:slurp-stream-line #:slurp-stream-forms #:slurp-stream-form
   #:read-file-string #:read-file-lines #:read-file-line #:read-file-forms #:read-file-form #:safe-read-file-form
   #:eval-input #:eval-thunk #:println #:writeln #:format! #:finish-outputs #:*stdin* #:*stdout* #:*stderr*
   #:safe-format! #:safe-read-file-line #:slurp-input-stream #:with-null-input #:with-null-output #:load-from-string
   #:file-stream-p #:*default-stream-element-type*
   ;; process.lisp
   #:getenv #:getenvp #:command-line-arguments #:*command-line-arguments* #:quit #:die #:os-unix-p #:os-windows-p
   #:os-macosx-p #:os-cond #:implementation-type #:implementation-identifier #:lisp-version-string #:run-program
   #:launch-program #:xdg-cache-home #:xdg-config-home #:xdg-data-home #:xdg-data-dirs #:temporary-directory
   #:default-temporary-directory #:*temporary-directory* #:call-with-temporary-file #:with-temporary-file
   #:with-staging-pathname #:call-with-staging-pathname #:getenv-pathname #:getenv-pathnames #:getenv-absolute-directory
   #:xdg-config-dirs #:xdg-config-pathname #:xdg-data-pathname #:operating-system #:architecture #:hostname #:argv0
   #:raw-command-line-arguments #:shell-boolean-exit #:subprocess-error #:subprocess-error-code
   #:subprocess-error-command #:print-backtrace #:print-condition-backtrace #:*image-dump-hook* #:*image-restore-hook*
   #:register-image-dump-hook #:register-image-restore-hook))
