// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.

export * from "./check/check.ts";
export * from "./check/common-lisp/description.ts";
export * from "./check/common-lisp/systems.ts";
export * from "./check/dialects.ts";
export * from "./check/finding.ts";
export type { CheckedDialect } from "./check/investigation.ts";
export type { ChangedFile } from "./check/mending/draft.ts";
export * from "./check/project.ts";
export * from "./check/render.ts";
export * from "./errors.ts";
export * from "./explain/explanation.ts";
export * from "./explain/render-explanation.ts";
export * from "./hosts/memory-file-system.ts";
export * from "./hosts/memory-host.ts";
export * from "./inspection.ts";
export * from "./render-expansions.ts";
export * from "./time-limit.ts";
