// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export * from "./errors.ts";
export * from "./explain/explanation.ts";
export * from "./explain/render-explanation.ts";
export * from "./hosts/memory-file-system.ts";
export * from "./hosts/memory-host.ts";
export * from "./inspection.ts";
export * from "./render-expansions.ts";
export * from "./time-limit.ts";
