// What tools may rely on. Every name here keeps working in every later release.
export { type CompiledFileDescription, inspect, load } from "./public/compiled-files.ts";
export type { LispImage, RunResult } from "./public/lisp-image.ts";
