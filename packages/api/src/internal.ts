// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Embedding.

export { Converter, Handle } from "./embedding/conversion.ts";
export { embed } from "./embedding/create-lisp.ts";
export { describeException, foreignHandle } from "./embedding/errors.ts";
export { expectContents, expectLispOptions, expectOptions, expectString, millisecondsOf } from "./embedding/options.ts";
export { isPlainObject, putProperty } from "./embedding/plain-data.ts";
export { positionOf, positionOfError } from "./embedding/reports.ts";

// Explain.

export { type Explanation, explainFile } from "./explain/explanation.ts";
export { renderExplanation } from "./explain/render-explanation.ts";

// JavaScript's values.

export {
  type AnyFunction,
  directOperations,
  isFunction,
  isThenable,
  type JavaScriptAccess,
} from "./javascript/operations.ts";
export { installJavaScriptPackage } from "./javascript/package.ts";

// Passed on from other packages.

export { defaultTimeLimit, MemoryFileSystem, MemoryHost } from "@situ-lisp/runtime/internal";

// The package's main parts.

export { disassembleFile, listStages, type StageListing, stageNames } from "./disassembly.ts";
export { renderUnhandledError } from "./errors.ts";
export { expandFile } from "./inspection.ts";
export { renderExpansions } from "./render-expansions.ts";
export type { Inspection, InspectionOptions } from "./sandbox.ts";
