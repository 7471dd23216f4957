import { type Label, mapChildren, type Node } from "@situ-lisp/expander";
import { LispSymbol } from "@situ-lisp/reader/internal";

interface Catcher {
  readonly label: Label;
  used: boolean;
}

/** The catches of this function that a throw from here surely reaches, by their tags. */
type Reachable = ReadonlyMap<LispSymbol, Catcher>;

const none: Reachable = new Map();

function constantTag(node: Node): LispSymbol | undefined {
  return node.kind === "constant" && node.value instanceof LispSymbol ? node.value : undefined;
}

function rewrite(node: Node, reachable: Reachable): Node {
  const { origin } = node;
  if (node.kind === "throw") {
    const tag = constantTag(node.tag);
    const catcher = tag && reachable.get(tag);
    if (catcher !== undefined) {
      catcher.used = true;
      return { kind: "returnFrom", origin, label: catcher.label, value: rewrite(node.value, reachable) };
    }
  }
  if (node.kind !== "catch") {
    const inner = node.kind === "lambda" || node.kind === "loadTimeValue" ? none : reachable;
    return mapChildren(node, (child: Node) => rewrite(child, inner));
  }
  const tag = constantTag(node.tag);
  // A tag that is computed could be any of those further out.
  if (tag === undefined) return { ...node, tag: rewrite(node.tag, reachable), body: rewrite(node.body, none) };
  const catcher: Catcher = { label: { name: tag }, used: false };
  const body = rewrite(node.body, new Map(reachable).set(tag, catcher));
  return { ...node, body: catcher.used ? { kind: "block", origin, label: catcher.label, body } : body };
}

/** Turns a `throw` to a `catch` of the same function into a jump, so that no JavaScript exception is thrown. */
export function localiseThrows(root: Node): Node {
  return rewrite(root, none);
}
