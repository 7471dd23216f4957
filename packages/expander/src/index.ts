// What tools may rely on. Every name here keeps working in every later release.

export type { ExpanderContext, ExpanderHooks } from "./context.ts";
export type {
  Binding as VariableBinding,
  DeclaredType,
  KeyParameter,
  Label,
  Node,
  NodeKind,
  NodeOf,
  OptionalParameter,
  Parameters,
  Segment,
  Variable,
} from "./core-tree.ts";
export type { Environment, LocalBinding } from "./environment.ts";
export { formOfTree, printTree } from "./form-of-tree.ts";
export { expand, type FormInput, processTopLevel } from "./stages.ts";
export type { ExpansionStep, MacroExpansion } from "./tools/describe-expansion.ts";
export {
  type AnalysisOptions,
  analyse,
  type ExpandOptions,
  type Expansions,
  expandMacros,
} from "./tools/entry-points.ts";
export type { MacroHost } from "./tools/macro-host.ts";
export type {
  Analysis,
  Binding,
  DefinitionKind,
  GlobalDefinition,
  Mention,
  MentionRole,
  NameKind,
  NameRole,
  Occurrence,
  TopLevelForm,
} from "./tools/names.ts";
export {
  type CompilerMode,
  type EvalWhenAction,
  type EvalWhenRow,
  evalWhenTable,
  findEvalWhenRow,
  type Situations,
} from "./top-level/eval-when.ts";
export type { Mode, Rule, Step } from "./top-level/steps.ts";
export { forEachChild, forEachNode, mapChildren } from "./traverse.ts";
