// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.

export { conditionsOf } from "./errors/messages.ts";
export { evaluateSyntax } from "./evaluation/evaluate.ts";
export * from "./language.ts";
export { formReader, hasLexicalCookie, sourceEnvironment } from "./loading/source-forms.ts";
export { printValue } from "./printer/printer.ts";
export type { Departure } from "./special-forms/departures.ts";
export { equal } from "./support/equality.ts";
export { el } from "./support/symbols.ts";
