// Shorthands for the nodes that passes make.
import type { Node, Variable } from "@situ-lisp/expander";
import type { Binding } from "@situ-lisp/expander/internal";
import { gensym, type Origin, type Value } from "@situ-lisp/reader";

export function temporary(origin: Origin, name: string = "VALUE"): Variable {
  return {
    name: gensym(name),
    namespace: "variable",
    special: false,
    declaredType: undefined,
    ignorable: true,
    origin,
  };
}

export function constant(value: Value, origin: Origin): Node {
  return { kind: "constant", origin, value };
}

export function reference(variable: Variable): Node {
  return { kind: "lexical", origin: variable.origin, variable };
}

export function sequentialLet(bindings: readonly Binding[], body: Node, origin: Origin): Node {
  return bindings.length === 0 ? body : { kind: "let", origin, bindings, sequential: true, body };
}
