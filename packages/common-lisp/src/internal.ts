// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export { withHandlers } from "./conditions/signalling.ts";
export * from "./evaluation/diagnostics.ts";
export * from "./evaluation/environments.ts";
export * from "./evaluation/evaluate.ts";
export * from "./evaluation/unhandled-error.ts";
export * from "./image.ts";
export * from "./library.ts";
export * from "./system-construction/load-source.ts";
export * from "./system-construction/source-forms.ts";
