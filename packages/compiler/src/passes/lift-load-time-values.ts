import { mapChildren, type Node } from "@situ-lisp/expander/internal";
import type { Value } from "@situ-lisp/reader/internal";

/** Replaces each `load-time-value` by the constant that `lift` gives for its form, inner ones first. */
export function liftLoadTimeValues(root: Node, lift: (form: Node) => Value): Node {
  const rewrite = (node: Node): Node => {
    if (node.kind !== "loadTimeValue") return mapChildren(node, rewrite);
    return { kind: "constant", origin: node.origin, value: lift(rewrite(node.form)) };
  };
  return rewrite(root);
}
