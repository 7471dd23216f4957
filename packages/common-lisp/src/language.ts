import { dialectBrand, type Language } from "@situ-lisp/compiler/internal";
import { lisp, listItems, stringText } from "@situ-lisp/reader";
import { LispSymbol, makeString, programError } from "@situ-lisp/reader/internal";
import type { Image, Interactive } from "@situ-lisp/runtime/internal";
import { interaction } from "./environment/interaction.ts";
import { runExitHook } from "./environment/surroundings.ts";
import { withDeferredWarnings } from "./evaluation/compilation-unit.ts";
import { diagnosticState } from "./evaluation/diagnostics.ts";
import { pathnameOfNativePath } from "./filenames/native-paths.ts";
import { createImage, runInImage } from "./image.ts";
import { readProgramAsSbcl } from "./packages/reading-as.ts";
import { printCode } from "./printer/print-code.ts";
import { flushOpenFiles } from "./streams/open.ts";
import { compileFileToBytes } from "./system-construction/compile-file.ts";
import { compileSource, stagesOf } from "./system-construction/compile-source.ts";
import { loadFile } from "./system-construction/load.ts";
import { evaluateSource } from "./system-construction/load-source.ts";
import { loadPath } from "./system-construction/modules.ts";
import { dialectName } from "./system-construction/source-files.ts";

/** Only a token is handed to the reader, so that a name cannot run a reader macro. */
function symbolNamed(image: Image, name: string): LispSymbol {
  const isToken = /^(?!#)(?:[^\s"'(),;`|\\]|\|[^|\\]*\|)+$/.test(name);
  const read = isToken ? image.call("read-from-string", makeString(name)) : undefined;
  if (read instanceof LispSymbol) return read;
  throw programError`${makeString(name)} is not the name of a symbol.`;
}

export const commonLisp: Language & Interactive = {
  name: dialectName,
  [dialectBrand]: true,
  createImage,
  run: runInImage,
  addToLoadPath: (image, directory) => loadPath(image).push(directory),
  readAs: (image) => runInImage(image, () => readProgramAsSbcl(image)),
  redirectDiagnostics(image, show): void {
    diagnosticState(image).show = show;
  },
  loadFile: (image, path) => loadFile(image, pathnameOfNativePath(path)),
  compileFile: (image, path, listener) => compileFileToBytes(image, pathnameOfNativePath(path), listener),
  compileSource,
  stagesOf,
  compilationUnit: withDeferredWarnings,
  evaluate: evaluateSource,
  print: (image, value) => stringText(image.call("prin1-to-string", value)),
  printBriefly: (image, value) =>
    stringText(
      image.call(
        "write-to-string",
        value,
        ...listItems(lisp`(:length 30 :level 4 :escape t :readably nil :pretty nil)`),
      ),
    ),
  printCode,
  symbolNamed,
  defineFunction: (image, name, definition) => image.call("(setf fdefinition)", definition, name),
  signalAgain: (image, condition) => image.call("error", condition),
  finish(image, isCutShort): void {
    try {
      runExitHook(image);
    } finally {
      flushOpenFiles(image, isCutShort);
    }
  },
  interaction,
};
