// Calls whose arguments come from a list.
import { Cons, NIL, type Value } from "@situ-lisp/reader/internal";
import type { Operand } from "../expressions.ts";
import type { PrimitiveCall, PrimitiveTable } from "../primitive.ts";
import { anyType } from "../static-types.ts";

const longestSpread = 64;

/** Adds the items of a short proper list to the arguments. */
function withItems(args: Value[], list: Value): Value[] | undefined {
  let tail = list;
  for (; tail instanceof Cons && args.length < longestSpread; tail = tail.cdr) args.push(tail.car);
  return tail === NIL ? args : undefined;
}

function openApply(call: PrimitiveCall, ...operands: Operand[]): string {
  const [callee, ...args] = operands.map(({ object }: Operand) => object);
  const all = `${call.refer(withItems)}([${args.slice(0, -1).join(", ")}], ${args.at(-1)})`;
  return `typeof ${callee} === "function" && (t = ${all}) ? (${callee}.translation ?? ${callee})(...t) : ${call.general}`;
}

export const callPrimitives: PrimitiveTable = {
  apply: {
    arity: [2, 3, 4, 5, 6],
    multipleValues: true,
    open: (call, ...operands) => ({ type: anyType, code: openApply(call, ...operands) }),
    openValues: openApply,
  },
};
