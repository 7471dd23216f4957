import type { Language } from "@situ-lisp/compiler/internal";
import { NIL } from "@situ-lisp/reader/internal";
import { compileFileToBytes } from "./compilation/byte-compile.ts";
import { compilerState } from "./compilation/compilation.ts";
import { runInImage } from "./errors/handlers.ts";
import { createImage } from "./image.ts";
import { addToLoadPath, loadFile } from "./loading/load.ts";
import { evaluateSource } from "./loading/source-forms.ts";
import { printToString } from "./printer/output.ts";
import { setSymbolFunction } from "./support/function-cells.ts";
import { dialectName, el, internName } from "./support/symbols.ts";

export const emacsLisp: Language = {
  name: dialectName,
  createImage,
  run: runInImage,
  addToLoadPath,
  redirectDiagnostics(image, show): void {
    compilerState(image).show = show;
  },
  loadFile,
  compileFile: compileFileToBytes,
  // As in Emacs, each file is judged at its own end.
  compilationUnit(_, body) {
    body();
    return [];
  },
  evaluate: (image, source) => [evaluateSource(image, source, true)],
  print: (image, value) => printToString(image, value, true),
  symbolNamed: (_, name) => internName(name),
  defineFunction: setSymbolFunction,
  signalAgain: (image, condition) => image.call(el("signal"), NIL, condition),
  finish: () => undefined,
};
