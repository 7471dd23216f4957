// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Compiled files.

export { constantsOf } from "./compiled-file/load-forms.ts";

// Dialects.

export { DialectSection } from "./dialects/dialect-section.ts";

// Passes and analyses.

export { variablesBoundBy } from "./passes/analyse-closures.ts";
export { findMismatchedCalls, unknownKeyword } from "./passes/find-mismatched-calls.ts";
export { findReferences, findUnusedVariables, type Reference } from "./passes/find-references.ts";
export { type KnownDefinitions, resolveReferences } from "./passes/resolve-references.ts";

// The package's main parts.

export { compile } from "./compile.ts";
export { compileForms, type FileCompilation } from "./compile-file.ts";
export { evaluationWatcher } from "./evaluation-watcher.ts";
export {
  type CompilationListener,
  type DialectStages,
  dialectBrand,
  isLanguage,
  type Language,
  type Outcome,
} from "./language.ts";

// Only for unit tests.

export { applyPasses } from "./compile.ts";
export { CompiledFileWriter } from "./compiled-file/writer.ts";
export { analyseClosures } from "./passes/analyse-closures.ts";
export { countUses } from "./passes/count-uses.ts";
export { findLoops } from "./passes/find-loops.ts";
export { inlineCalls } from "./passes/inline-calls.ts";
export { inlineDefinitions } from "./passes/inline-definitions.ts";
export { localiseThrows } from "./passes/localise-throws.ts";
export { loopSelfCalls } from "./passes/loop-self-calls.ts";
export { lower } from "./passes/lower.ts";
export { orderLocalFunctions } from "./passes/order-local-functions.ts";
export { transformCalls } from "./passes/transform-calls.ts";
