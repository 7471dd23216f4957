;;;; The parts of ASDF that are loaded on first use. The build compiles them in this order.
(in-package :asdf)

(export-parts "asdf/names" "ASDF/" "ASDF-ACTION")

(autoload "asdf/conditions" "asdf/configuration-syntax" "asdf/package-managers" "asdf/translation-table"
          "asdf/package-inferred" "asdf/attempts" "asdf/standalone" "asdf/bundles" "asdf/compatibility" "asdf/verdicts"
          "asdf/runners")
