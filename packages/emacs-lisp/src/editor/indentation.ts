// How Emacs Lisp mode indents calls of the library's macros and special forms.
import type { Value } from "@situ-lisp/reader";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const indentation = new Section();

/** A number is that of the arguments before the body. */
const styles: readonly (readonly [style: Value, names: string])[] = [
  [
    0,
    `eval-and-compile eval-when-compile ignore-errors progn save-current-buffer save-excursion save-match-data
    save-restriction thread-first thread-last with-no-warnings with-output-to-string with-silent-modifications
    with-temp-buffer`,
  ],
  [
    1,
    `and-let* benchmark-run catch cl-block cl-case cl-defstruct cl-dolist cl-dotimes cl-ecase cl-etypecase
    cl-eval-when cl-flet cl-flet* cl-generic-define-generalizer cl-labels cl-letf cl-letf* cl-macrolet
    cl-multiple-value-setq cl-return-from cl-symbol-macrolet cl-the cl-typecase def-edebug-spec dlet dolist
    dotimes ert-info eval-after-load gv-define-expander ignore-error inline-letevals let let* let-alist
    let-when-compile letrec pcase pcase-dolist pcase-exhaustive pcase-let pcase-let* prog1 rx-let rx-let-eval
    seq-doseq thunk-let thunk-let* unless unwind-protect when when-let when-let* while with-current-buffer
    with-demoted-errors with-eval-after-load with-suppressed-warnings with-syntax-table with-temp-file`,
  ],
  [
    2,
    `cl-callf cl-defgeneric cl-define-compiler-macro cl-defmacro cl-defsubst cl-deftype cl-defun
    cl-destructuring-bind cl-do cl-do* cl-multiple-value-bind cl-progv condition-case
    condition-case-unless-debug define-advice defmacro defun ert-deftest gv-define-setter gv-letplace if if-let
    if-let* macroexp-let2* map-let named-let pcase-defmacro prog2 seq-let`,
  ],
  [3, `cl-callf2 macroexp-let2`],
  [el("defun"), `autoload cl-defmethod define-inline lambda pcase-lambda rx-define`],
];

for (const [style, names] of styles)
  for (const name of names.split(/\s+/)) indentation.defineProperty(name, "lisp-indent-function", () => style);
