// Integers as strings of bits in two's complement. JavaScript's operators see the low 32 bits of a number, so a
// fixnum that needs more is handled in two halves.
import { type Integer, makeInteger } from "@situ-lisp/reader";
import { digitWeight, foreseeInteger, toBigInt } from "@situ-lisp/reader/internal";
import { integerOfWhole } from "./floats.ts";
import { highHalf, lowHalf } from "./words.ts";

const wordSize = 2 ** 32;
const fixnumBits = 53;
const powersOfTwo = Float64Array.from({ length: fixnumBits + 1 }, (_, power: number) => 2 ** power);

function areWords(a: number, b: number): boolean {
  return (a | 0) === a && (b | 0) === b;
}

function joinHalves(high: number, low: number): Integer {
  return integerOfWhole(high * wordSize + (low >>> 0));
}

export function bitwiseAnd(a: Integer, b: Integer): Integer {
  if (typeof a === "bigint" && typeof b === "number" && b >= 0)
    return joinHalves(highHalf(a) & highHalf(b), lowHalf(a) & b);
  if (typeof a !== "number" || typeof b !== "number") return makeInteger(toBigInt(a) & toBigInt(b));
  return areWords(a, b) ? a & b : joinHalves(highHalf(a) & highHalf(b), a & b);
}

export function bitwiseOr(a: Integer, b: Integer): Integer {
  if (typeof a !== "number" || typeof b !== "number") return makeInteger(toBigInt(a) | toBigInt(b));
  return areWords(a, b) ? a | b : joinHalves(highHalf(a) | highHalf(b), a | b);
}

export function bitwiseXor(a: Integer, b: Integer): Integer {
  if (typeof a !== "number" || typeof b !== "number") return makeInteger(toBigInt(a) ^ toBigInt(b));
  return areWords(a, b) ? a ^ b : joinHalves(highHalf(a) ^ highHalf(b), a ^ b);
}

export function bitwiseNot(a: Integer): Integer {
  return typeof a === "number" ? integerOfWhole(-1 - a) : makeInteger(~a);
}

/** To the left for a positive count. A result too large for JavaScript throws its RangeError. */
export function shiftInteger(value: Integer, count: Integer): Integer {
  if (typeof value === "number") {
    if (value === 0) return 0;
    if (count < -fixnumBits) return value < 0 ? -1 : 0;
    if (typeof count === "number" && count <= fixnumBits) {
      return count < 0 ? Math.floor(value / powersOfTwo[-count]) : integerOfWhole(value * powersOfTwo[count]);
    }
  }
  foreseeInteger(Number(count));
  return makeInteger(toBigInt(value) << toBigInt(count));
}

/** The non-negative integer that the lowest `count` bits make. */
export function lowBits(value: Integer, count: number): Integer {
  if (count <= fixnumBits) return bitwiseAnd(value, powersOfTwo[count] - 1);
  if (typeof value === "number" && value >= 0) return value;
  if (value < 0) foreseeInteger(count);
  return makeInteger(BigInt.asUintN(Math.min(count, Number.MAX_SAFE_INTEGER), toBigInt(value)));
}

export function isOddInteger(value: Integer): boolean {
  return (lowHalf(value) & 1) === 1;
}

function countWordBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The number of bits that differ from the sign. */
export function countBits(value: Integer): number {
  if (value < 0) return countBits(bitwiseNot(value));
  if (typeof value === "number") return countWordBits(value | 0) + countWordBits(highHalf(value));
  const digits = value.toString(32);
  let count = 0;
  for (let index = 0; index < digits.length; index++) count += countWordBits(digitWeight(digits.charCodeAt(index), 32));
  return count;
}
