// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export * from "./core-tree.ts";
export * from "./declarations.ts";
export * from "./environment.ts";
export * from "./expand.ts";
export * from "./lambda.ts";
export * from "./macroexpand.ts";
export * from "./show-tree.ts";
export * from "./special-operators/bindings.ts";
export * from "./special-operators/control.ts";
export * from "./special-operators/evaluation.ts";
export * from "./special-operators/scopes.ts";
export * from "./special-operators/table.ts";
export * from "./syntax.ts";
export * from "./top-level/eval-when.ts";
export * from "./top-level/steps.ts";
export * from "./traverse.ts";
