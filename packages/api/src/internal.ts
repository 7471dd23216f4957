// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.

export { defaultTimeLimit, MemoryFileSystem, MemoryHost } from "@situ-lisp/runtime/internal";
export * from "./disassembly.ts";
export { Converter, Handle } from "./embedding/conversion.ts";
export { embed } from "./embedding/create-lisp.ts";
export { describeException, foreignHandle } from "./embedding/errors.ts";
export * from "./embedding/options.ts";
export * from "./embedding/plain-data.ts";
export { positionOf, positionOfError } from "./embedding/reports.ts";
export * from "./errors.ts";
export * from "./explain/explanation.ts";
export * from "./explain/render-explanation.ts";
export * from "./inspection.ts";
export * from "./javascript/operations.ts";
export * from "./javascript/package.ts";
export * from "./render-expansions.ts";
export type { Inspection, InspectionOptions } from "./sandbox.ts";
