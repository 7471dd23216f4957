// Logical operations on integers.

import { type Integer, lisp, type Value } from "@situ-lisp/reader";
import { typeError } from "@situ-lisp/reader/internal";
import {
  bitwiseAnd,
  bitwiseNot,
  bitwiseOr,
  bitwiseXor,
  countBits,
  integerLength,
  isOddInteger,
  shiftInteger,
} from "@situ-lisp/runtime/internal";
import { asCount, asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineAssociative } from "./variadic.ts";

export const logical = new Section();

type BitOperation = (a: Integer, b: Integer) => Integer;

const equivalence: BitOperation = (a, b) => bitwiseNot(bitwiseXor(a, b));

defineAssociative(logical, "logand", "&rest integers", -1, asInteger, (a, b) => bitwiseAnd(asInteger(a), asInteger(b)));
defineAssociative(logical, "logior", "&rest integers", 0, asInteger, (a, b) => bitwiseOr(asInteger(a), asInteger(b)));
defineAssociative(logical, "logxor", "&rest integers", 0, asInteger, (a, b) => bitwiseXor(asInteger(a), asInteger(b)));
defineAssociative(logical, "logeqv", "&rest integers", -1, asInteger, (a, b) =>
  equivalence(asInteger(a), asInteger(b)),
);

/** The operations of exactly two arguments, each with open-coded operations that check them in the same order. */
const compounds: readonly (readonly [name: string, operation: BitOperation, form: (a: Value, b: Value) => Value])[] = [
  ["nand", (a, b) => bitwiseNot(bitwiseAnd(a, b)), (a, b) => lisp`(lognot (logand ${a} ${b}))`],
  ["nor", (a, b) => bitwiseNot(bitwiseOr(a, b)), (a, b) => lisp`(lognot (logior ${a} ${b}))`],
  ["andc1", (a, b) => bitwiseAnd(bitwiseNot(a), b), (a, b) => lisp`(logand (lognot ${a}) ${b})`],
  ["andc2", (a, b) => bitwiseAnd(a, bitwiseNot(b)), (a, b) => lisp`(logxor ${a} (logand ${a} ${b}))`],
  ["orc1", (a, b) => bitwiseOr(bitwiseNot(a), b), (a, b) => lisp`(logior (lognot ${a}) ${b})`],
  ["orc2", (a, b) => bitwiseOr(a, bitwiseNot(b)), (a, b) => lisp`(lognot (logand (lognot ${a}) ${b}))`],
];

for (const [name, operation, form] of compounds) {
  logical.defineFunction(`log${name}`, "integer-1 integer-2", (_, a, b) => operation(asInteger(a), asInteger(b)));
  logical.defineTransform(`log${name}`, "integer-1 integer-2", (_, a, b) => form(a, b));
}

/** The value of each `boole-` constant is its position here. */
const booleOperations: readonly (readonly [name: string, operation: BitOperation, ...unknown[]])[] = [
  ["clr", () => 0],
  ["set", () => -1],
  ["1", (a) => a],
  ["2", (_, b) => b],
  ["c1", (a) => bitwiseNot(a)],
  ["c2", (_, b) => bitwiseNot(b)],
  ["and", bitwiseAnd],
  ["ior", bitwiseOr],
  ["xor", bitwiseXor],
  ["eqv", equivalence],
  ...compounds,
];

for (const [index, [name]] of booleOperations.entries()) logical.defineConstant(`boole-${name}`, index);

logical.defineFunction("boole", "operation integer-1 integer-2", (_, index, a, b) => {
  if (typeof index !== "number" || !(index in booleOperations)) throw typeError(index, lisp`(integer 0 15)`);
  return booleOperations[index][1](asInteger(a), asInteger(b));
});

logical.defineFunction("lognot", "integer", (_, integer) => bitwiseNot(asInteger(integer)));
logical.defineFunction("logtest", "integer-1 integer-2", (_, a, b) => bitwiseAnd(asInteger(a), asInteger(b)) !== 0);
logical.defineFunction("logcount", "integer", (_, integer) => countBits(asInteger(integer)));
logical.defineFunction("integer-length", "integer", (_, integer) => integerLength(asInteger(integer)));
logical.defineFunction("ash", "integer count", (_, integer, count) =>
  shiftInteger(asInteger(integer), asInteger(count)),
);

logical.defineFunction("logbitp", "index integer", (_, index, integer) => {
  const distance = Math.min(asCount(index), Number.MAX_SAFE_INTEGER);
  return isOddInteger(shiftInteger(asInteger(integer), 0 - distance));
});
