// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export * from "./check.ts";
export * from "./common-lisp/description.ts";
export * from "./common-lisp/systems.ts";
export * from "./dialects.ts";
export * from "./finding.ts";
export type { CheckedDialect } from "./investigation.ts";
export type { ChangedFile } from "./mending/draft.ts";
export * from "./project.ts";
export * from "./render.ts";
