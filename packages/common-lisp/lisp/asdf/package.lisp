(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :uiop))

(defpackage :asdf
  (:use :common-lisp :uiop)
  (:nicknames :asdf/interface :asdf/component :asdf/system :asdf/system-registry :asdf/find-system :asdf/find-component
              :asdf/operation :asdf/action :asdf/lisp-action :asdf/plan :asdf/operate :asdf/parse-defsystem
              :asdf/source-registry :asdf/output-translations :asdf/package-inferred-system)
  (:export
   ;; components.lisp
   #:component #:child-component #:parent-component #:module #:system #:require-system #:package-inferred-system
   #:file-component #:source-file #:cl-source-file #:cl-source-file.cl #:cl-source-file.lsp #:static-file #:doc-file
   #:html-file #:c-source-file #:java-source-file #:coerce-name #:primary-system-name #:component-name
   #:component-version #:component-parent #:component-system #:component-children #:module-components
   #:component-pathname #:component-relative-pathname #:component-find-path #:component-encoding
   #:component-external-format #:component-property #:component-sideway-dependencies #:source-file-type #:file-type
   #:version-satisfies #:system-description #:system-long-description #:system-author #:system-maintainer
   #:system-licence #:system-license #:system-homepage #:system-bug-tracker #:system-mailto #:system-long-name
   #:system-source-control #:system-version #:system-depends-on #:system-defsystem-depends-on
   #:system-weakly-depends-on #:*default-component-class*
   ;; conditions.lisp
   #:system-definition-error #:missing-component #:missing-component-of-version #:missing-dependency
   #:missing-dependency-of-version #:missing-requires #:missing-required-by #:circular-dependency #:duplicate-names
   #:operation-error #:compile-error #:compile-failed #:compile-warned #:compile-file-error #:error-component
   #:error-operation
   ;; source-registry.lisp
   #:*central-registry* #:initialize-source-registry #:clear-source-registry #:ensure-source-registry
   #:clear-configuration
   ;; operations.lisp
   #:operation #:downward-operation #:upward-operation #:sideway-operation #:selfward-operation
   #:non-propagating-operation #:prepare-op #:compile-op #:load-op #:prepare-source-op #:load-source-op #:test-op
   #:build-op #:make-operation #:component-depends-on #:perform #:explain #:operation-done-p #:input-files
   #:output-files #:output-file #:apply-output-translations #:*user-cache* #:program-op #:image-op
   #:initialize-output-translations #:clear-output-translations #:disable-output-translations
   ;; find-system.lisp
   #:find-system #:find-component #:load-asd #:registered-system #:registered-systems #:map-systems #:clear-system
   #:register-preloaded-system #:register-immutable-system #:*system-definition-search-functions*
   #:system-source-file #:system-source-directory #:system-relative-pathname #:system-definition-pathname
   #:system-registered-p #:locate-system
   ;; defsystem.lisp, package-inferred.lisp and lisp-actions.lisp
   #:defsystem #:register-system-packages #:*compile-file-failure-behaviour* #:*compile-file-warnings-behaviour*
   ;; operate.lisp
   #:operate #:oos #:load-system #:load-systems #:compile-system #:test-system #:make #:component-loaded-p
   #:already-loaded-systems #:asdf-version #:*verbose-out* #:*asdf-verbose* #:load-systems* #:required-components
   ;; from UIOP
   #:implementation-identifier #:implementation-type #:hostname #:compile-file* #:compile-file-pathname*))

(defpackage :asdf-user
  (:use :common-lisp :asdf :uiop))

(dolist (feature '(:asdf :asdf2 :asdf3 :asdf3.1 :asdf3.2 :asdf3.3 :asdf-unicode :asdf-package-system))
  (pushnew feature *features*))
