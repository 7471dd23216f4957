import { forEachNode, type Node, type Variable } from "@situ-lisp/expander";
import { symbol } from "@situ-lisp/reader";

export interface Uses {
  /** All references, calls among them. */
  reads: number;
  calls: number;
  assignments: number;
}

const FUNCALL = symbol("funcall");

/** The function that a node calls and the arguments, whether it is written as a call or with `funcall`. */
export function asCall(node: Node): { readonly callee: Node; readonly args: readonly Node[] } | undefined {
  if (node.kind === "call") return node;
  if (node.kind !== "callGlobal" || node.name !== FUNCALL || node.args.length === 0) return undefined;
  return { callee: node.args[0], args: node.args.slice(1) };
}

/** How each lexical variable is used. One that is not used at all has no entry. */
export function countUses(root: Node): ReadonlyMap<Variable, Readonly<Uses>> {
  const uses = new Map<Variable, Uses>();
  const of = (variable: Variable): Uses => {
    const found = uses.get(variable) ?? { reads: 0, calls: 0, assignments: 0 };
    uses.set(variable, found);
    return found;
  };
  forEachNode(root, (node: Node): void => {
    const callee = asCall(node)?.callee;
    if (callee?.kind === "lexical") of(callee.variable).calls++;
    else if (node.kind === "lexical") of(node.variable).reads++;
    else if (node.kind === "setLexical") of(node.variable).assignments++;
  });
  return uses;
}
