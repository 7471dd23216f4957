;;;; The names of ASDF. All but UIOP's are at home in the package ASDF, and each inner package exports its share. Of those
;;;; that ASDF itself does not export, the ones for the workings of its own planner cannot work here.
(in-package :asdf)

(eval-when (:compile-toplevel :load-toplevel :execute)
  (find-package :uiop/common-lisp))     ; which loads DEFINE-PART

(define-part '(:asdf/upgrade)
  '(*verbose-out* asdf-message asdf-version upgrade-asdf)
  '(*asdf-version* *post-upgrade-cleanup-hook* *previous-asdf-versions* cleanup-upgraded-asdf defparameter* intern*
    upgrading-p when-upgrading with-asdf-deprecation))

(define-part '(:asdf/session)
  '(clear-configuration-and-retry retry system-definition-error)
  '(*asdf-session* *asdf-session-class* asdf-cache asdf-upgraded-p call-with-asdf-session compute-file-stamp
    consult-asdf-cache do-asdf-cache forcing format-arguments format-control formatted-system-definition-error
    get-file-stamp normalize-namestring operate-level planned-action-count planned-output-action-count
    register-file-stamp session session-cache set-asdf-cache-entry sysdef-error toplevel-asdf-session
    total-action-count unset-asdf-cache-entry visited-actions visiting-action-list visiting-action-set
    with-asdf-session))

(define-part '(:asdf/component)
  '(c-source-file child-component component component-children component-children-by-name component-encoding
    component-external-format component-find-path component-name component-parent component-pathname
    component-relative-pathname component-sideway-dependencies component-system component-version doc-file
    duplicate-names file-component file-type find-component html-file java-source-file module module-components
    parent-component source-file source-file-type static-file version version-satisfies)
  '(%encoding absolute-pathname around-compile around-compile-hook author children children-by-name
    component-build-operation component-description component-if-feature component-in-order-to
    component-inline-methods component-long-description component-operation-times component-parent-pathname
    component-properties components components-by-name compute-children-by-name default-component-class
    defsystem-depends-on description if-feature in-order-to inline-methods licence long-description maintainer
    module-default-component-class name operation-times parent properties relative-pathname sideway-dependencies
    source-file-explicit-type sub-components))

(define-part '(:asdf/operation)
  '(feature find-operation make-operation operation)
  '(*operations*))

(define-part '(:asdf/system)
  '(coerce-name find-system primary-system-name primary-system-p system system-author system-bug-tracker
    system-defsystem-depends-on system-depends-on system-description system-homepage system-licence system-license
    system-long-description system-long-name system-mailto system-maintainer system-relative-pathname
    system-source-control system-source-directory system-source-file system-version system-weakly-depends-on)
  '(bug-tracker build-pathname builtin-system-p coerce-filename component-build-pathname component-entry-point
    definition-dependency-list definition-dependency-set entry-point homepage long-name mailto proto-system
    reset-system-class source-control undefined-system))

(define-part '(:asdf/system-registry)
  '(*central-registry* *system-definition-search-functions* clear-system coerce-entry-to-directory map-systems
    register-immutable-system register-preloaded-system registered-system registered-systems
    remove-entry-from-registry search-for-system-definition sysdef-immutable-system-search
    sysdef-preloaded-system-search)
  '(*immutable-systems* *preloaded-systems* *registered-systems* clear-registered-systems contrib-sysdef-search
    find-system-if-being-defined mark-component-preloaded probe-asd register-system registered-systems*
    sysdef-central-registry-search sysdef-find-asdf sysdef-source-registry-search))

(define-part '(:asdf/action :asdf-action)
  '(accept action-description additional-input-files circular-dependency component-depends-on downward-operation
    input-files non-propagating-operation operation-definition-error operation-definition-warning operation-done-p
    output-file output-files perform perform-with-restarts retry selfward-operation sideway-operation
    upward-operation)
  '(action action-component action-operation action-path action-valid-p call-while-visiting-action
    circular-dependency-actions component-operation-time compute-action-stamp define-convenience-action-methods
    find-action format-action make-action mark-operation-done while-visiting-action))

(define-part '(:asdf/lisp-action)
  '(cl-source-file cl-source-file.cl cl-source-file.lsp compile-op load-op load-source-op prepare-op
    prepare-source-op test-op try-recompiling)
  '(basic-compile-op basic-load-op call-with-around-compile-hook lisp-compilation-output-files
    perform-lisp-compilation perform-lisp-load-fasl perform-lisp-load-source))

(define-part '(:asdf/find-component)
  '(find-component missing-component missing-component-of-version missing-dependency missing-dependency-of-version
    retry)
  '(missing-parent missing-required-by missing-requires missing-version resolve-dependency-combination
    resolve-dependency-name resolve-dependency-spec))

(define-part '(:asdf/forcing) '()
  '(action-forced-not-p action-forced-p forced forced-not forcing make-forcing normalize-forced-not-systems
    normalize-forced-systems performable-p))

(define-part '(:asdf/plan)
  '(circular-dependency make-plan needed-in-image-p perform-plan required-components sequential-plan
    system-out-of-date)
  '(*plan-class* +status-good+ +status-todo+ +status-void+ action-already-done-p action-status action-up-to-date-p
    circular-dependency-actions compute-action-stamp direct-dependencies filtered-sequential-plan
    map-direct-dependencies mark-as-done plan plan-actions plan-actions-r plan-component-type plan-keep-component
    plan-keep-operation plan-traversal record-dependency reduce-direct-dependencies status-done-p status-index
    status-keep-p status-need-p status-stamp traverse-action))

(define-part '(:asdf/operate)
  '(already-loaded-systems build-op compile-system component-loaded-p load-system load-systems load-systems* make oos
    operate require-system test-system)
  '(module-provide-asdf recursive-operate))

(define-part '(:asdf/find-system)
  '(define-op error-name error-pathname find-system load-asd load-system-definition-error locate-system)
  '(error-condition))

(define-part '(:asdf/parse-defsystem :asdf/defsystem)
  '(bad-system-name defsystem explain non-system-system non-toplevel-system)
  '(*default-component-class* *known-systems-with-bad-secondary-system-names* check-component-input class-for-type
    compute-component-children determine-system-directory known-system-with-bad-secondary-system-names-p
    parse-component-form register-system-definition sysdef-error-component))

(define-part '(:asdf/bundle)
  '(basic-compile-bundle-op bundle-op bundle-system compile-bundle-op compiled-file deliver-asd-op dll-op image-op
    lib-op load-bundle-op monolithic-bundle-op monolithic-compile-bundle-op monolithic-deliver-asd-op
    monolithic-dll-op monolithic-lib-op monolithic-load-bundle-op operation-monolithic-p precompiled-system
    prepare-bundle-op program-op program-system)
  '(bundle-pathname-type bundle-type direct-dependency-files epilogue-code monolithic-op prebuilt-system
    prologue-code static-library trivial-system-p user-system user-system-p))

(define-part '(:asdf/concatenate-source)
  '(compile-concatenated-source-op concatenate-source-op load-compiled-concatenated-source-op
    load-concatenated-source-op monolithic-compile-concatenated-source-op monolithic-concatenate-source-op
    monolithic-load-compiled-concatenated-source-op monolithic-load-concatenated-source-op))

(define-part '(:asdf/package-inferred-system)
  '(package-inferred-system package-inferred-system-missing-package-error package-system register-system-packages)
  '(*defpackage-forms* *package-inferred-systems* sysdef-package-inferred-system-search))

(define-part '(:asdf/output-translations)
  '(*output-translations-parameter* apply-output-translations clear-output-translations disable-output-translations
    ensure-output-translations initialize-output-translations system-output-translations-directory-pathname
    system-output-translations-pathname user-output-translations-directory-pathname user-output-translations-pathname)
  '(*output-translations* compute-output-translations environment-output-translations invalid-output-translation
    output-translations output-translations-initialized-p parse-output-translations-string
    process-output-translations validate-output-translations-directive validate-output-translations-directory
    validate-output-translations-file validate-output-translations-form wrapping-output-translations))

(define-part '(:asdf/source-registry)
  '(*default-source-registries* *source-registry-parameter* clear-source-registry compute-source-registry
    ensure-source-registry initialize-source-registry process-source-registry system-source-registry
    system-source-registry-directory user-source-registry user-source-registry-directory)
  '(*default-source-registry-exclusions* *recurse-beyond-asds* *source-registry* *source-registry-exclusions*
    *wild-asd* collect-asds-in-directory collect-sub*directories-asd-files default-system-source-registry
    default-user-source-registry directory-asd-files environment-source-registry flatten-source-registry
    inherit-source-registry invalid-source-registry parse-source-registry-string register-asd-directory
    source-registry-initialized-p sysdef-source-registry-search validate-source-registry-directive
    validate-source-registry-directory validate-source-registry-file validate-source-registry-form
    wrapping-source-registry))

(define-part '(:asdf/backward-internals) '()
  '(load-sysdef))

(define-part '(:asdf/backward-interface)
  '(*asdf-verbose* compile-error compile-failed compile-warned component-load-dependencies component-property
    enable-asdf-binary-locations-compatibility error-component error-operation explain operation-error
    operation-on-failure operation-on-warnings require-system run-shell-command system-definition-pathname
    system-registered-p traverse)
  '(on-failure on-warnings))

(define-part '(:asdf/footer) '())

(defun refuse-internal (name)
  (not-implemented-error name "It belongs to the workings of ASDF's own planner and parser."))

(dolist (name '(action-already-done-p action-path action-up-to-date-p action-valid-p asdf-cache bundle-pathname-type
                call-while-visiting-action call-with-asdf-session check-component-input cleanup-upgraded-asdf
                collect-asds-in-directory compute-children-by-name compute-file-stamp consult-asdf-cache
                define-convenience-action-methods defparameter* determine-system-directory direct-dependency-files
                do-asdf-cache find-action find-system-if-being-defined format-action get-file-stamp
                known-system-with-bad-secondary-system-names-p make-forcing normalize-forced-not-systems
                normalize-forced-systems normalize-namestring operate-level parse-component-form
                reduce-direct-dependencies register-asd-directory register-file-stamp reset-system-class
                set-asdf-cache-entry status-done-p status-keep-p status-need-p sysdef-error-component
                toplevel-asdf-session traverse-action unset-asdf-cache-entry upgrading-p user-system-p
                when-upgrading while-visiting-action with-asdf-deprecation with-asdf-session
                wrapping-output-translations wrapping-source-registry))
  (let ((name name))
    (unless (fboundp name)
      (setf (fdefinition name) (lambda (&rest arguments) (declare (ignore arguments)) (refuse-internal name))))))

;;; Libraries add methods to these, which are then never called.
(loop for (name . parameters)
        in '((action-forced-not-p forcing operation component) (action-forced-p forcing operation component)
             (action-status plan operation component) (asdf-upgraded-p object) (bundle-type bundle-op)
             (circular-dependency-actions condition) (component-inline-methods object)
             (component-operation-times object)
             (compute-action-stamp plan operation component &key just-done)
             (compute-component-children component components serial-p) (definition-dependency-list object)
             (definition-dependency-set object) (epilogue-code object) (forced object) (forced-not object)
             (forcing object) (format-arguments condition) (format-control condition)
             (mark-as-done plan operation component) (mark-operation-done operation component)
             (performable-p object) (plan-actions-r object) (plan-component-type object)
             (plan-keep-component object) (plan-keep-operation object) (planned-action-count object)
             (planned-output-action-count object) (prologue-code object)
             (record-dependency plan operation component) (session-cache object) (source-file-explicit-type object)
             (status-index object) (status-stamp object) (total-action-count object) (trivial-system-p component)
             (visited-actions object) (visiting-action-list object) (visiting-action-set object))
      unless (fboundp name)
        do (eval `(defmethod ,name ,parameters
                    (declare (ignorable ,@(set-difference parameters lambda-list-keywords)))
                    (refuse-internal ',name))))
