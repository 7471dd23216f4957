// What tools may rely on. Every name here keeps working in every later release.

export { type Caller, type Definition, defineFunction, defineMacro, type Returned } from "./dialects/definitions.ts";
export { type DialectOptions, defineDialect } from "./dialects/small-dialect.ts";
export type { Dialect } from "./language.ts";
export type { Pass, PassContext, PassHooks } from "./passes/pass.ts";
export { passes } from "./passes/passes.ts";
export { type ImageOptions, imageOf } from "./public/dialect-image.ts";
export { type Compilation, compile, macrosOf } from "./public/entry-points.ts";
export {
  type CompilerContext,
  compileFile,
  contextOf,
  generateCode,
  runPasses,
  writeCompiledFile,
} from "./public/stages.ts";
