// The lowered tree, which only the code generator and its analyses see. It has the nodes of the core tree, under the
// same names, but for the two in `OwnNodes`.

import { forEachChild as forEachCoreChild, type Variable } from "@situ-lisp/expander";
import type * as Core from "@situ-lisp/expander/internal";
import type { Origin } from "@situ-lisp/reader";
import type { LoadTimeValue } from "@situ-lisp/runtime/internal";

interface OwnNodes {
  /** A `multiple-value-call` of a lambda that only receives values. */
  multipleValueBind: { variables: readonly Variable[]; value: Node; body: Node };
  /** The form has become code. Unlike a `constant`, the value may turn out to be nil. */
  loadTimeValue: { value: LoadTimeValue };
}

/** A part of the core tree, with lowered nodes in it. */
type Lowered<Part> = { readonly [Field in keyof Part]: LoweredField<Part[Field]> };
type LoweredField<Field> = Field extends Core.Node
  ? Node
  : Field extends readonly (infer Item)[]
    ? readonly LoweredField<Item>[]
    : Field extends Core.Binding | Core.Parameters | Core.Segment
      ? Lowered<Field>
      : Field;

type NodeKind = Core.NodeKind | keyof OwnNodes;
export type NodeOf<Kind extends NodeKind> = Kind extends keyof OwnNodes
  ? { readonly kind: Kind; readonly origin: Origin } & Readonly<OwnNodes[Kind]>
  : Lowered<Core.NodeOf<Kind & Core.NodeKind>>;
export type Node = NodeOf<NodeKind>;
export type Parameters = Lowered<Core.Parameters>;
export type Segment = Lowered<Core.Segment>;
export type OptionalParameter = Lowered<Core.OptionalParameter>;

export function forEachChild(node: Node, visit: (child: Node) => void): void {
  if (node.kind === "multipleValueBind") {
    visit(node.value);
    visit(node.body);
    // The core's walk only hands children on, so it serves the nodes that have the same shape in both trees.
  } else if (node.kind !== "loadTimeValue") forEachCoreChild(node as Core.Node, visit as (child: unknown) => void);
}
