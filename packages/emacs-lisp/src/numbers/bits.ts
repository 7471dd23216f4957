import type { Integer, Value } from "@situ-lisp/reader";
import { bitwiseAnd, bitwiseNot, bitwiseOr, bitwiseXor, countBits, shiftInteger } from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { argsOutOfRange, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { asIntegerOperand, integerWidth, mostPositiveFixnum, withinWidth } from "./operands.ts";

export const bits = new Section();

function defineBitwise(name: string, identity: number, combine: (a: Integer, b: Integer) => Integer): void {
  bits.defineFunction(name, "&rest integers", (_, integers) =>
    integers.reduce((result: Integer, next: Value) => combine(result, asIntegerOperand(next)), identity),
  );
}

defineBitwise("logand", -1, bitwiseAnd);
defineBitwise("logior", 0, bitwiseOr);
defineBitwise("logxor", 0, bitwiseXor);
bits.defineFunction("lognot", "integer", (_, integer) => bitwiseNot(asInteger(integer)));
bits.defineFunction("logcount", "integer", (_, integer) => countBits(asInteger(integer)));

function shift(value: Integer, count: Integer): Integer {
  if (value !== 0 && count > integerWidth) throw signal("overflow-error");
  return withinWidth(shiftInteger(value, count));
}

bits.defineFunction("ash", "value count", (_, value, count) => shift(asInteger(value), asInteger(count)));

// A negative fixnum is shifted right as if it had no sign.
bits.defineFunction("lsh", "value count", (_, value, count) => {
  const [integer, places] = [asInteger(value), asInteger(count)];
  if (integer >= 0 || places >= 0) return shift(integer, places);
  if (integer < -mostPositiveFixnum - 1n) throw argsOutOfRange(value, count);
  return shift(BigInt.asUintN(62, BigInt(integer)), places);
});
