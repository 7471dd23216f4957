import type { Node as CoreNode, Label, Variable } from "@situ-lisp/expander";
import { forEachChild, type Node, type NodeOf } from "../lowered-tree.ts";

/** What a closure can capture: a variable, or the exit point of a block or tag. */
export type Capture = Variable | Label;

/** A `go` from one segment of a tagbody to another, by their indices. */
export interface Jump {
  readonly from: number;
  readonly to: number;
}

export interface ClosureAnalysis {
  /** What each lambda takes from the functions around it. Closures are flat, so this includes what inner ones take. */
  readonly captures: ReadonlyMap<Node, ReadonlySet<Capture>>;
  readonly captured: ReadonlySet<Capture>;
  /** A `labels` function counts as assigned, since its closure may be made before its variable has a value. */
  readonly assigned: ReadonlySet<Variable>;
  readonly reads: ReadonlyMap<Capture, number>;
  readonly jumps: ReadonlyMap<Node, readonly Jump[]>;
}

const nothing: readonly Variable[] = [];

function boundBy(node: Node | CoreNode): readonly (Capture | undefined)[] {
  switch (node.kind) {
    case "let":
    case "labels":
      return node.bindings.map(({ variable }) => variable);
    case "multipleValueBind":
      return node.variables;
    case "block":
      return [node.label];
    case "tagbody":
      return node.segments.map(({ tag }) => tag);
    case "lambda": {
      const { required, optional, rest, keys = [] } = node.parameters;
      return [...required, rest, ...[...optional, ...keys].flatMap(({ variable, supplied }) => [variable, supplied])];
    }
    default:
      return nothing;
  }
}

/** The variables that a node binds. */
export function variablesBoundBy(node: CoreNode): readonly Variable[] {
  const bound = boundBy(node);
  return bound === nothing
    ? nothing
    : bound.filter((each): each is Variable => each !== undefined && "namespace" in each);
}

/** Finds what crosses the boundaries of functions, and how control moves within each tagbody. */
export function analyseClosures(root: Node): ClosureAnalysis {
  const captures = new Map<Node, Set<Capture>>();
  const captured = new Set<Capture>();
  const assigned = new Set<Variable>();
  const reads = new Map<Capture, number>();
  const jumps = new Map<Node, Jump[]>();
  /** The captures of the lambdas that enclose the current node, and how many enclosed each binding. */
  const open: Set<Capture>[] = [];
  const depths = new Map<Capture, number>();
  const noteJumpTo = new Map<Label, () => void>();

  const use = (capture: Capture): void => {
    reads.set(capture, (reads.get(capture) ?? 0) + 1);
    for (let depth = depths.get(capture) ?? 0; depth < open.length; depth++) {
      open[depth].add(capture);
      captured.add(capture);
    }
  };

  const visitTagbody = (node: NodeOf<"tagbody">): void => {
    const found: Jump[] = [];
    let from = 0;
    for (const [to, { tag }] of node.segments.entries()) if (tag) noteJumpTo.set(tag, () => found.push({ from, to }));
    for (; from < node.segments.length; from++)
      for (const statement of node.segments[from].statements) visit(statement);
    jumps.set(node, found);
  };

  const visit = (node: Node): void => {
    if (node.kind === "lambda") {
      const own = new Set<Capture>();
      captures.set(node, own);
      open.push(own);
    }
    const bound = boundBy(node);
    if (bound !== nothing) for (const each of bound) if (each !== undefined) depths.set(each, open.length);
    if (node.kind === "lexical" || node.kind === "setLexical") use(node.variable);
    else if (node.kind === "returnFrom" || node.kind === "go") use(node.label);
    if (node.kind === "setLexical") assigned.add(node.variable);
    else if (node.kind === "labels") for (const { variable } of node.bindings) assigned.add(variable);
    else if (node.kind === "go") noteJumpTo.get(node.label)?.();
    if (node.kind === "tagbody") visitTagbody(node);
    else forEachChild(node, visit);
    if (node.kind === "lambda") open.pop();
  };

  visit(root);
  return { captures, captured, assigned, reads, jumps };
}
