// What applications may rely on. Every name here keeps working in every later release.
export { type CheckResult, checkProject, type Finding, readProjectFile } from "@situ-lisp/check";
export { check } from "./embedding/check.ts";
export { createLisp } from "./embedding/create-lisp.ts";
export { CompileError, ExitError, LispError, TimeLimitError } from "./embedding/errors.ts";
export {
  type ExpandedForm,
  type ExpandOptions,
  type ExplainOptions,
  expand,
  explain,
  type ToolOptions,
} from "./embedding/tools.ts";
export {
  type DefineOptions,
  type Dialect,
  type Files,
  type Limits,
  type Lisp,
  type LispFrame,
  LispHandle,
  type LispOptions,
  type Problem,
  type SourceOptions,
  type SourcePosition,
} from "./embedding/types.ts";
export type { ExplainedForm, Runs } from "./explain/explanation.ts";
