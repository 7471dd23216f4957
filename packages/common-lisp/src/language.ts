import type { Language } from "@situ-lisp/compiler/internal";
import { stringText } from "@situ-lisp/reader/internal";
import { withDeferredWarnings } from "./evaluation/compilation-unit.ts";
import { diagnosticState } from "./evaluation/diagnostics.ts";
import { pathnameOfNativePath } from "./filenames/native-paths.ts";
import { createImage, runInImage } from "./image.ts";
import { flushOpenFiles } from "./streams/open.ts";
import { compileFileToBytes } from "./system-construction/compile-file.ts";
import { loadFile } from "./system-construction/load.ts";
import { evaluateSource } from "./system-construction/load-source.ts";
import { loadPath } from "./system-construction/modules.ts";
import { dialectName } from "./system-construction/source-files.ts";

export const commonLisp: Language = {
  name: dialectName,
  createImage,
  run: runInImage,
  addToLoadPath: (image, directory) => loadPath(image).push(directory),
  redirectDiagnostics(image, show): void {
    diagnosticState(image).show = show;
  },
  loadFile: (image, path) => loadFile(image, pathnameOfNativePath(path)),
  compileFile: (image, path, listener) => compileFileToBytes(image, pathnameOfNativePath(path), listener),
  compilationUnit: withDeferredWarnings,
  evaluate: evaluateSource,
  print: (image, value) => stringText(image.call("prin1-to-string", value)),
  finish: flushOpenFiles,
};
