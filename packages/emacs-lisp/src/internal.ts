// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Special forms.

export type { Departure } from "./special-forms/departures.ts";

// The package's main parts.

export { type EmacsLisp, emacsLisp } from "./language.ts";

// Only for unit tests.

export { conditionsOf } from "./errors/messages.ts";
export { evaluateSyntax } from "./evaluation/evaluate.ts";
export { formReader, hasLexicalCookie, sourceEnvironment } from "./loading/source-forms.ts";
export { printValue } from "./printer/printer.ts";
export { equal } from "./support/equality.ts";
