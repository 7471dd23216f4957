// From the core tree to the lowered tree.
import { forEachNode, mapChildren, type Node, type NodeOf } from "@situ-lisp/expander";
import { NIL } from "@situ-lisp/reader";
import type { Code } from "@situ-lisp/runtime";
import { LoadTimeValue } from "@situ-lisp/runtime/internal";
import type { Node as LoweredNode } from "../lowered-tree.ts";

/** The core's map only hands children on, so it serves the nodes that have the same shape in both trees. */
const lowerChildren = mapChildren as unknown as (node: Node, lower: (child: Node) => LoweredNode) => LoweredNode;

/** Whether a lambda has the shape that `multiple-value-bind` expands into. */
function onlyReceivesValues({ parameters, body }: NodeOf<"lambda">): boolean {
  const { required, optional, rest, keys } = parameters;
  const plain = optional.every(({ value, supplied }) => !supplied && value.kind === "constant" && value.value === NIL);
  if (!plain || required.length > 0 || keys || rest === undefined || rest.special || rest.declaredType) return false;
  let usesRest = false;
  forEachNode(body, (node: Node): void => {
    usesRest ||= "variable" in node && node.variable === rest;
  });
  return !usesRest;
}

/** `generate` makes the code of each `load-time-value`. */
export function lower(root: Node, generate: (form: LoweredNode) => Code): LoweredNode {
  const rewrite = (node: Node): LoweredNode => {
    const { origin } = node;
    if (node.kind === "loadTimeValue")
      return { kind: "loadTimeValue", origin, value: new LoadTimeValue(generate(rewrite(node.form))) };
    if (node.kind !== "multipleValueCall") return lowerChildren(node, rewrite);
    const { callee, args } = node;
    if (args.length !== 1 || callee.kind !== "lambda" || !onlyReceivesValues(callee))
      return lowerChildren(node, rewrite);
    const variables = callee.parameters.optional.map(({ variable }) => variable);
    return { kind: "multipleValueBind", origin, variables, value: rewrite(args[0]), body: rewrite(callee.body) };
  };
  return rewrite(root);
}
