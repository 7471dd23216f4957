// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export { FaultCondition, isCondition } from "./conditions/condition-objects.ts";
export * from "./evaluation/compilation-unit.ts";
export * from "./evaluation/diagnostics.ts";
export * from "./evaluation/environments.ts";
export * from "./evaluation/evaluate.ts";
export { pathnameOfNativePath } from "./filenames/native-paths.ts";
export { Pathname } from "./filenames/pathname.ts";
export * from "./image.ts";
export * from "./language.ts";
export { Instance, LispClass } from "./objects/model.ts";
export { loadSbclPackage } from "./packages/reading-as.ts";
export { flushOpenFiles } from "./streams/open.ts";
export * from "./system-construction/compile-file.ts";
export * from "./system-construction/load.ts";
export * from "./system-construction/load-source.ts";
export * from "./system-construction/modules.ts";
export * from "./system-construction/source-files.ts";
export * from "./system-construction/source-forms.ts";
