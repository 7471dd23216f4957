// Code for `if`, and for forms that are wanted as tests.

import { NIL, symbol } from "@situ-lisp/reader";
import type { Node, NodeOf } from "../lowered-tree.ts";
import { type Destination, forEffect, type Generator } from "./generator.ts";

const NOT = symbol("not");
const NULL = symbol("null");

export function generateIf(generator: Generator, first: NodeOf<"if">, destination: Destination): void {
  const { assembler } = generator;
  const whole = assembler.open("block");
  let node: Node = first;
  // A chain of alternatives, as `cond` makes, stays flat however long it is.
  for (; node.kind === "if"; node = node.alternative) {
    const last = destination.want === "effect" && node.alternative.kind === "constant";
    const clause = last ? whole : assembler.open("block");
    generator.branch(node.test, false, clause.label);
    generator.generate(node.consequent, destination);
    if (!last && destination.want !== "return") assembler.emit("jump", [whole.label]);
    assembler.close(clause);
  }
  generator.generate(node, destination);
  assembler.close(whole);
}

/** The `(let ((x a)) (if x x b))` that `or` expands into, as a test that needs no variable. */
function asDisjunction({ analysis }: Generator, { bindings, body }: NodeOf<"let">): NodeOf<"if"> | undefined {
  if (bindings.length !== 1 || body.kind !== "if") return undefined;
  const { variable, value } = bindings[0];
  const reads = (node: Node): boolean => node.kind === "lexical" && node.variable === variable;
  if (!reads(body.test) || !reads(body.consequent) || analysis.reads.get(variable) !== 2 || variable.declaredType)
    return undefined;
  return { ...body, test: value, consequent: { kind: "constant", origin: body.origin, value: 1 } };
}

function branchOnIf(generator: Generator, node: NodeOf<"if">, sense: boolean, label: number): void {
  const { assembler } = generator;
  const { test, consequent, alternative } = node;
  const after = assembler.open("block");
  const goal = (arm: NodeOf<"constant">): number => ((arm.value !== NIL) === sense ? label : after.label);
  if (alternative.kind === "constant") {
    generator.branch(test, false, goal(alternative));
    generator.branch(consequent, sense, label);
  } else if (consequent.kind === "constant") {
    generator.branch(test, true, goal(consequent));
    generator.branch(alternative, sense, label);
  } else {
    const clause = assembler.open("block");
    generator.branch(test, false, clause.label);
    generator.branch(consequent, sense, label);
    assembler.emit("jump", [after.label]);
    assembler.close(clause);
    generator.branch(alternative, sense, label);
  }
  assembler.close(after);
}

export function generateBranch(generator: Generator, node: Node, sense: boolean, label: number): void {
  const { assembler } = generator;
  const conditional = node.kind === "let" ? asDisjunction(generator, node) : node.kind === "if" ? node : undefined;
  if (conditional !== undefined) branchOnIf(generator, conditional, sense, label);
  else if (node.kind === "constant") {
    if ((node.value !== NIL) === sense) assembler.emit("jump", [label]);
  } else if (node.kind === "progn") {
    for (const form of node.forms.slice(0, -1)) generator.generate(form, forEffect);
    generator.branch(node.forms[node.forms.length - 1], sense, label);
  } else if (node.kind === "callGlobal" && (node.name === NOT || node.name === NULL) && node.args.length === 1) {
    generator.branch(node.args[0], !sense, label);
  } else if (
    node.kind === "callGlobal" &&
    !node.notinline &&
    generator.context.primitive(node.name, node.args.length)
  ) {
    const sources = generator.operands(node.args);
    assembler.locate(node.origin);
    assembler.emit("jumpIfPrimitive", [label, Number(sense), assembler.constant(node.name)], sources);
  } else assembler.emit("jumpIf", [label, Number(sense), generator.operand(node)]);
}
