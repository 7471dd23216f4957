// What tools may rely on. Every name here keeps working in every later release.
export { type Compilation, compile, macrosOf } from "./public/entry-points.ts";
