(macrolet ((define (shared &rest own)
             `(defpackage :sb-ext
                (:use :common-lisp)
                (:import-from :situ ,@shared)
                (:export ,@shared ,@own))))
  (define (#:add-package-local-nickname #:package-local-nicknames #:package-locally-nicknamed-by-list
           #:remove-package-local-nickname #:lock-package #:unlock-package #:package-locked-p #:package-lock-violation
           #:*invoke-debugger-hook*)
    ;; The compiler
    #:*block-compile-default* #:*compile-progress* #:*compiler-print-variable-alist* #:*debug-print-variable-alist*
    #:*derive-function-types* #:*efficiency-note-cost-threshold* #:*efficiency-note-limit* #:*evaluator-mode*
    #:*inline-expansion-limit* #:*muffled-warnings* #:*on-package-variance* #:*print-vector-length*
    #:*stack-allocate-dynamic-extent* #:*suppress-print-errors* #:*undefined-warning-limit*
    #:always-bound #:deprecated #:end-block #:freeze-type #:global #:inhibit-warnings #:maybe-inline #:muffle-conditions
    #:start-block #:unmuffle-conditions #:compiler-note #:code-deletion-note #:implicit-generic-function-warning
    #:deprecation-condition #:early-deprecation-warning #:late-deprecation-warning #:final-deprecation-warning
    #:defconstant-uneql #:name-conflict #:package-does-not-exist #:reader-package-does-not-exist
    #:assert-version->= #:defglobal #:define-load-time-global #:symbol-global-value #:restrict-compiler-policy
    #:truly-the #:with-current-source-form #:typexpand #:typexpand-1 #:typexpand-all #:defined-type-name-p
    #:valid-type-specifier-p #:print-symbol-with-prefix
    ;; Package locks
    #:add-implementation-package #:remove-implementation-package #:package-implemented-by-list #:package-implements-list
    #:disable-package-locks #:enable-package-locks #:package-locked-error #:symbol-package-locked-error
    #:package-locked-error-symbol #:with-unlocked-packages #:without-package-locks
    ;; Atomic operations and time
    #:atomic-decf #:atomic-incf #:atomic-pop #:atomic-push #:atomic-update #:cas #:compare-and-swap #:spin-loop-hint
    #:timeout #:with-timeout #:wait-for #:get-time-of-day
    #:timer #:make-timer #:timer-name #:timer-scheduled-p #:schedule-timer #:unschedule-timer #:list-all-timers
    ;; Memory and tables
    #:*after-gc-hooks* #:*gc-run-time* #:bytes-consed-between-gcs #:gc #:get-bytes-consed #:finalize
    #:cancel-finalization #:weak-pointer #:make-weak-pointer #:weak-pointer-p #:weak-pointer-value #:make-weak-vector
    #:weak-vector-p #:define-hash-table-test #:hash-table-synchronized-p #:hash-table-weakness #:with-locked-hash-table
    #:array-storage-vector
    ;; Numbers
    #:short-float-negative-infinity #:short-float-positive-infinity #:single-float-negative-infinity
    #:single-float-positive-infinity #:double-float-negative-infinity #:double-float-positive-infinity
    #:long-float-negative-infinity #:long-float-positive-infinity #:float-denormalized-p #:float-infinity-p #:float-nan-p
    #:float-trapping-nan-p #:most-positive-word #:word #:seed-random-state
    ;; The process
    #:*core-pathname* #:*runtime-pathname* #:*posix-argv* #:*exit-hooks* #:*init-hooks* #:*save-hooks* #:*ed-functions*
    #:*module-provider-functions* #:*default-external-format* #:exit #:quit #:save-lisp-and-die #:disable-debugger
    #:enable-debugger #:posix-getenv #:native-namestring #:native-pathname #:parse-native-namestring #:delete-directory
    #:file-does-not-exist #:file-exists #:posix-environ #:string-to-octets #:octets-to-string
    #:run-program #:process-p #:process-pid #:process-input #:process-output #:process-error #:process-alive-p
    #:process-status #:process-exit-code #:process-wait #:process-close #:process-kill #:process-plist))

(in-package :sb-ext)

(defun unsupported (operator reason)
  (error 'situ-system::%unsupported :format-control "~S cannot work in Situ: ~A." :format-arguments (list operator reason)))
