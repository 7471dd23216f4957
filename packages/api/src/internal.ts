// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.

export { defaultTimeLimit, MemoryFileSystem, MemoryHost } from "@situ-lisp/runtime/internal";
export * from "./errors.ts";
export * from "./explain/explanation.ts";
export * from "./explain/render-explanation.ts";
export * from "./inspection.ts";
export * from "./render-expansions.ts";
