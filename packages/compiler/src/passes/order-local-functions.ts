// Takes out of a `labels` the functions that are not recursive, and binds them as plain variables, each after those that
// it calls. Functions that refer to one another must find one another in boxes. The others then need none, and the
// JavaScript tier can see which function a call of one means.
import { mapChildren, type Node, type NodeOf, type Variable } from "@situ-lisp/expander";
import { type Binding, nodesOf } from "@situ-lisp/expander/internal";
import { sequentialLet } from "./build.ts";

/** Moves to the result, in rounds, the bindings that `isFree` finds to be so among those that remain. */
function peel(remaining: Set<Binding>, isFree: (binding: Binding, others: readonly Binding[]) => boolean): Binding[] {
  const others = [...remaining];
  const free = others.filter((binding: Binding) => isFree(binding, others));
  for (const binding of free) remaining.delete(binding);
  return free.length === 0 ? [] : [...free, ...peel(remaining, isFree)];
}

function orderBindings(node: NodeOf<"labels">): Node {
  const mentionedIn = ({ value }: Binding): Variable[] =>
    nodesOf(value).flatMap((each: Node) => (each.kind === "lexical" ? [each.variable] : []));
  const mentioned = new Map(node.bindings.map((binding: Binding) => [binding, new Set(mentionedIn(binding))]));
  const calls = (caller: Binding, callee: Binding): boolean => mentioned.get(caller)?.has(callee.variable) === true;
  const recursive = new Set(node.bindings);
  const before = peel(recursive, (binding, others) => !others.some((other: Binding) => calls(binding, other)));
  const after = peel(recursive, (binding, others) => !others.some((other: Binding) => calls(other, binding)));
  const body = sequentialLet(after.toReversed(), node.body, node.origin);
  return sequentialLet(before, recursive.size === 0 ? body : { ...node, bindings: [...recursive], body }, node.origin);
}

export function orderLocalFunctions(node: Node): Node {
  const rewritten = mapChildren(node, orderLocalFunctions);
  return rewritten.kind === "labels" ? orderBindings(rewritten) : rewritten;
}
