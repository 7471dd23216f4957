// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Conditions.

export { FaultCondition, isCondition } from "./conditions/condition-objects.ts";
export { debuggerState } from "./conditions/debugger.ts";

// Filenames.

export { pathnameOfNativePath } from "./filenames/native-paths.ts";
export { Pathname } from "./filenames/pathname.ts";

// Objects.

export { Instance, LispClass } from "./objects/model.ts";

// Packages.

export { loadSbclPackage } from "./packages/reading-as.ts";

// Support.

export { documentationOf } from "./support/global-definitions.ts";
export { macroLambdaLists } from "./support/section.ts";

// System construction.

export { evaluateSource } from "./system-construction/load-source.ts";
export { loadOfferedModule, offerModule } from "./system-construction/modules.ts";

// The package's main parts.

export { createImage } from "./image.ts";
export { commonLisp } from "./language.ts";

// Only for unit tests.

export { diagnosticState } from "./evaluation/diagnostics.ts";
export { globalEnvironment } from "./evaluation/environments.ts";
export { evaluateSyntax } from "./evaluation/evaluate.ts";
export { flushOpenFiles } from "./streams/open.ts";
export { formReader } from "./system-construction/source-forms.ts";
