// What the parts of the code generator share.

import type { DeclaredType, Label } from "@situ-lisp/expander";
import type { LispSymbol, Value } from "@situ-lisp/reader";
import type { Node } from "../lowered-tree.ts";
import type { Capture, ClosureAnalysis } from "../passes/analyse-closures.ts";
import type { Assembler } from "./assembler.ts";

/** What is wanted of a form. A test is wanted through `branch`. */
export type Destination =
  | { readonly want: "effect" }
  /** The first value in a register; with "values", the others in the value register. */
  | { readonly want: "value" | "values"; readonly register: number }
  | { readonly want: "return" };

export const forEffect: Destination = { want: "effect" };

export interface GenerationContext {
  /** Whether a call can be a `primitive` instruction, and if so whether the function has just one value. */
  primitive(name: LispSymbol, argumentCount: number): "single" | "multiple" | undefined;
  /** The type to `check` for a declared type, if any. */
  checkedType(type: DeclaredType): Value | undefined;
}

/** How to reach a block or tag of the current function. */
export type LocalExit =
  | { readonly kind: "block"; readonly label: number; readonly destination: Destination }
  | { readonly kind: "tag"; readonly label: number }
  /** A tag of a tagbody that dispatches on a state register. */
  | { readonly kind: "state"; readonly label: number; readonly register: number; readonly state: number };

/** The generator of one function. */
export interface Generator {
  readonly assembler: Assembler;
  readonly analysis: ClosureAnalysis;
  readonly context: GenerationContext;
  /** The register of each variable, its box, or a label's exit point. */
  readonly registers: Map<Capture, number>;
  readonly exits: Map<Label, LocalExit>;
  /** The state number of each tag that closures go to. All the functions of a tree share this. */
  readonly states: Map<Label, number>;
  generate(node: Node, destination: Destination): void;
  /** Evaluates a node for its first value, and returns a source operand, which may take a register. */
  operand(node: Node): number;
  /** The same for nodes in order, such that a later one cannot change an earlier operand. */
  operands(nodes: readonly Node[]): number[];
  /** Evaluates a node for all its values, and returns the new register that has the first. */
  allValues(node: Node): number;
  /** Sends exactly one value to a destination. */
  deliver(source: number, destination: Destination): void;
  /** Sends the current values to a destination. `emit` puts the first in the register that it is given. */
  deliverValues(destination: Destination, emit: (register: number) => void): void;
  /** Jumps to a label if the node's truth equals `sense`. */
  branch(node: Node, sense: boolean, label: number): void;
}

export function registerOf({ registers }: Generator, capture: Capture): number {
  const register = registers.get(capture);
  if (register === undefined) throw new Error("A name is used outside the code that binds it.");
  return register;
}
