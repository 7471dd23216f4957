// What tools may rely on. Every name here keeps working in every later release.
export type { ImageOptions } from "@situ-lisp/compiler";
export { createImage } from "./public/create-image.ts";
export { type StandardMacrosOptions, standardMacros } from "./public/standard-macros.ts";
