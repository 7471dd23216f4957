// What the warnings are about. Whether a function is undefined is known only at the end of the compilation unit.
import type { Node, Parameters, Variable } from "@situ-lisp/expander";
import type { Diagnostic, LispSymbol, Origin, Signature } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import type { Parameters as LoweredParameters } from "../lowered-tree.ts";
import { variablesBoundBy } from "./analyse-closures.ts";

export type Reference =
  /** `argumentCount` is absent for `#'name`. */
  | { readonly kind: "function"; readonly name: LispSymbol; readonly argumentCount?: number; readonly origin: Origin }
  | { readonly kind: "variable"; readonly name: LispSymbol; readonly origin: Origin };

/** The global functions that a tree uses, and its free variables that nothing has declared. */
export function findReferences(nodes: readonly Node[]): Reference[] {
  const references: Reference[] = [];
  for (const node of nodes) {
    const { origin } = node;
    if (node.kind === "callGlobal")
      references.push({ kind: "function", name: node.name, argumentCount: node.args.length, origin });
    else if (node.kind === "globalFunction") references.push({ kind: "function", name: node.name, origin });
    else if ((node.kind === "special" || node.kind === "setSpecial") && node.undeclared) {
      references.push({ kind: "variable", name: node.name, origin });
    }
  }
  return references;
}

/** Style warnings for the variables that are never read. Those that macros made up are not the programmer's concern. */
export function findUnusedVariables(nodes: readonly Node[]): Diagnostic[] {
  const unused = new Set<Variable>();
  const note = (variable: Variable): void => {
    if (!variable.special && !variable.ignorable && variable.name.home?.shared === false) unused.add(variable);
  };
  // Parents come first, so a variable is noted before any use of it.
  for (const node of nodes) {
    if (node.kind === "lexical" || node.kind === "setLexical") unused.delete(node.variable);
    else variablesBoundBy(node).forEach(note);
  }
  return [...unused].map(({ name, origin }: Variable): Diagnostic => {
    const message = `The variable ${showForm(name)} is never used.`;
    const hint = `Remove it, or add (declare (ignore ${showForm(name).toLowerCase()})).`;
    return { severity: "style-warning", code: "unused-variable", message, origin, hint };
  });
}

export function signatureOf({
  required,
  optional,
  rest,
  keys,
  allowOtherKeys,
}: Parameters | LoweredParameters): Signature {
  const keywords = keys?.map(({ keyword }) => keyword);
  return {
    required: required.length,
    optional: optional.length,
    rest: rest !== undefined,
    keys: keywords,
    allowOtherKeys,
  };
}
