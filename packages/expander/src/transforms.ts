// The library's own rewritings of calls, which the compiler's pass `transformCalls` applies. Unlike compiler macros,
// Lisp code cannot see them.
import type { Value } from "@situ-lisp/reader";
import { Namespace } from "@situ-lisp/reader/internal";
import type { Node } from "./core-tree.ts";
import type { Environment } from "./environment.ts";

export interface CallSite {
  readonly environment: Environment;
  /** The code whose value an operand holds. */
  argumentOf(operand: Value): Node;
}

/**
 * Gives a faster form with the meaning of a call, or declines by returning nothing. The arguments are evaluated before
 * the form is, so each operand is a literal, a variable or `#'name`, which the form may use in any order and any number
 * of times.
 */
export type Transform = (operands: readonly Value[], call: CallSite) => Value | undefined;

export const transforms = new Namespace<Transform>("transform");

/** Whether an operand was written as `#'name` or as a lambda expression. */
export function isLiteralFunction(call: CallSite, operand: Value): boolean {
  const argument = call.argumentOf(operand);
  if (argument.kind === "lexical") return argument.variable.namespace === "function";
  return argument.kind === "lambda" || argument.kind === "globalFunction";
}
