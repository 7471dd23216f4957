import { dialectBrand, type Language } from "@situ-lisp/compiler/internal";
import { NIL, type Package, type Value } from "@situ-lisp/reader";
import type { Definitions } from "@situ-lisp/reader/internal";
import type { Interactive } from "@situ-lisp/runtime/internal";
import { compileFileToBytes, compileSource, stagesOf } from "./compilation/byte-compile.ts";
import { compilerState } from "./compilation/compilation.ts";
import { libraryNeededFor } from "./editor/names.ts";
import { runInImage } from "./errors/handlers.ts";
import { runTests } from "./ert/runner.ts";
import { createImage } from "./image.ts";
import { isOfEmacs, libraryDefining } from "./installed/provenance.ts";
import { interaction } from "./interaction/interaction.ts";
import { emacsLispLibrary } from "./library.ts";
import { addToLoadPath, loadFile } from "./loading/load.ts";
import { evaluateSource } from "./loading/source-forms.ts";
import { layOutCode } from "./printer/code-layout.ts";
import { printToString } from "./printer/output.ts";
import { printValue } from "./printer/printer.ts";
import { equalTest } from "./support/equality.ts";
import { setSymbolFunction } from "./support/function-cells.ts";
import { EmacsHashTable, LispRecord } from "./support/objects.ts";
import { dialectName, el, internName, obarray } from "./support/symbols.ts";

/** With what `check` needs to know of it, which cannot import the dialect. */
export interface EmacsLisp extends Language, Interactive {
  readonly obarray: Package;
  readonly library: Definitions;
  readonly libraryNeededFor: typeof libraryNeededFor;
  readonly libraryDefining: typeof libraryDefining;
  readonly isOfEmacs: typeof isOfEmacs;
  /** What tells one of the dialect's own objects from another. */
  partsOf(object: Value): readonly Value[];
}

export const emacsLisp: EmacsLisp = {
  obarray,
  library: emacsLispLibrary,
  libraryDefining,
  isOfEmacs,
  libraryNeededFor,
  partsOf: (object) => (object instanceof LispRecord ? object.items : []),
  name: dialectName,
  [dialectBrand]: true,
  createImage,
  run: runInImage,
  addToLoadPath,
  redirectDiagnostics(image, show): void {
    compilerState(image).show = show;
  },
  loadFile,
  compileFile: compileFileToBytes,
  compileSource,
  stagesOf,
  // As in Emacs, each file is judged at its own end.
  compilationUnit(_, body) {
    body();
    return [];
  },
  evaluate: (image, source) => [evaluateSource(image, source, true)],
  print: (image, value) => printToString(image, value, true),
  printCode: (_, form, width) => layOutCode(printValue(form, { gensym: true, circle: true }), width),
  showForm: (form, limit = 24) =>
    printValue(form, { length: Math.ceil(limit / 2), level: Math.ceil(limit / 4), escapeNewlines: true }),
  makeHashTable: () => new EmacsHashTable(equalTest()),
  symbolNamed: (_, name) => internName(name),
  defineFunction: setSymbolFunction,
  signalAgain: (image, condition) => image.call(el("signal"), NIL, condition),
  interaction,
  runTests,
  finish: () => undefined,
};
