// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Special operators.

export { isLambdaExpression } from "./special-operators/bindings.ts";
export { scopeOperators } from "./special-operators/scopes.ts";
export { specialOperators } from "./special-operators/table.ts";

// The package's main parts.

export type { Binding, Node, NodeKind, NodeOf, OptionalParameter, Parameters, Segment } from "./core-tree.ts";
export { Declarations, measurePreamble, parseBody, parseQuality } from "./declarations.ts";
export {
  compilerMacros,
  declarationNames,
  Environment,
  type ExpanderHost,
  type FunctionMeaning,
  globalVariables,
  inlineExpansions,
  inlineProclamations,
  type Macro,
  macros,
  qualities,
  type VariableMeaning,
} from "./environment.ts";
export { expandForm, invalidForm } from "./expand.ts";
export { parameterDeclarations } from "./function-types.ts";
export { literalValueOf, soleArgument } from "./literals.ts";
export { expansionLimit, macroexpand, macroexpandOnce, macroOfForm } from "./macroexpand.ts";
export { Scope } from "./scope.ts";
export { type ExpansionContext, literalForm, type Syntax } from "./syntax.ts";
export { type CallSite, isLiteralFunction, transforms } from "./transforms.ts";
export { nodesOf } from "./traverse.ts";

// Top-level processing.

export { compilerNotes, isNote } from "./top-level/notes.ts";
export { expandStep, topLevelSteps } from "./top-level/steps.ts";

// Watching an expansion.

export { type StepWatcher, watchExpansions } from "./tools/describe-expansion.ts";
export { type Effect, ImagelessHost, UnrunMacro } from "./tools/imageless-host.ts";
export { expansionWidth, MacroHost } from "./tools/macro-host.ts";
export { withLabelsOnlyForIdentity } from "./tools/rebuild.ts";
export { operatorOf } from "./tools/visit.ts";

// Only for unit tests.

export { failedStep } from "./top-level/steps.ts";
export type { Transform } from "./transforms.ts";
