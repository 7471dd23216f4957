// A primitive is a library function with a fast path in JavaScript. Whatever the fast path does not cover, errors
// included, is a call to the function itself, which is also what the interpreter runs.
import { type Definitions, Namespace } from "@situ-lisp/reader/internal";
import type { Expression, Operand, Test } from "./expressions.ts";
import type { StaticType } from "./static-types.ts";

export interface PrimitiveCall {
  /** Code that calls the library function. */
  readonly general: string;
  readonly definitions: Definitions;
  /** The kinds of float that operands of unknown type are likely to be. */
  readonly likelyFloats: readonly StaticType[];
  /** The name by which the code can refer to an object. */
  refer(object: object): string;
}

export interface Primitive {
  readonly arity: readonly number[];
  /** The function has further values, so the fast path serves only where one is wanted. */
  readonly multipleValues?: boolean;
  /** Nothing where there is no fast path. The code may use the scratch variables `t`, `u` and, for a float, `x`. */
  open(call: PrimitiveCall, ...operands: Operand[]): Expression | Test | undefined;
  /** A fast path that also fills the value register, for where all values are wanted. */
  openValues?(call: PrimitiveCall, ...operands: Operand[]): string;
}

export const primitives = new Namespace<Primitive>("primitive");

/** Rows by the name of the Common Lisp function that they are fast paths for. */
export type PrimitiveTable = Readonly<Record<string, Primitive>>;

export function predicate(test: (operand: Operand) => string): Primitive {
  return { arity: [1], open: (_, operand) => ({ test: test(operand) }) };
}
