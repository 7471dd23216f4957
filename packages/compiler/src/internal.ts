// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export * from "./compile.ts";
export * from "./compile-file.ts";
export * from "./compiled-file/load-forms.ts";
export * from "./compiled-file/writer.ts";
export * from "./interaction.ts";
export * from "./language.ts";
export * from "./passes/analyse-closures.ts";
export * from "./passes/count-uses.ts";
export * from "./passes/find-loops.ts";
export * from "./passes/find-mismatched-calls.ts";
export * from "./passes/find-references.ts";
export * from "./passes/inline-calls.ts";
export * from "./passes/lift-load-time-values.ts";
export * from "./passes/localise-throws.ts";
export * from "./passes/loop-self-calls.ts";
export * from "./passes/resolve-references.ts";
export * from "./public/dialect-image.ts";
