// Integers of 64 bits as two signed halves of 32, which JavaScript computes with without allocating.

import type { Integer } from "@situ-lisp/reader";
import { highIndex, lowIndex, mostNegativeFixnum, wordHalves, wordMemory } from "@situ-lisp/reader/internal";

const unsignedMemory = new BigUint64Array(wordMemory.buffer);
const halfSize = 2 ** 32;

/** A high half of a smaller magnitude than this makes a fixnum. */
const fixnumHighs = 2 ** 21 - 1;

export function lowHalf(integer: Integer): number {
  if (typeof integer === "number") return integer | 0;
  wordMemory[0] = integer;
  return wordHalves[lowIndex];
}

export function highHalf(integer: Integer): number {
  if (typeof integer === "number") return Math.floor(integer / halfSize) | 0;
  wordMemory[0] = integer;
  return wordHalves[highIndex];
}

function joinLarge(low: number, high: number, signed: boolean): Integer {
  const rounded = (signed ? high : high >>> 0) * halfSize + (low >>> 0);
  if (Number.isSafeInteger(rounded) || (rounded === mostNegativeFixnum && low === 0)) return rounded;
  wordHalves[lowIndex] = low;
  wordHalves[highIndex] = high;
  return signed ? wordMemory[0] : unsignedMemory[0];
}

export function joinUnsigned(low: number, high: number): Integer {
  return high >= 0 && high < fixnumHighs ? high * halfSize + (low >>> 0) : joinLarge(low, high, false);
}

export function joinSigned(low: number, high: number): Integer {
  return Math.abs(high) < fixnumHighs ? high * halfSize + (low >>> 0) : joinLarge(low, high, true);
}

/** The high half of the product of two unsigned halves. */
export function multiplyHigh(a: number, b: number): number {
  const middle = (Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const other = (Math.imul(a & 0xffff, b >>> 16) + (middle & 0xffff)) | 0;
  return (Math.imul(a >>> 16, b >>> 16) + (middle >>> 16) + (other >>> 16)) | 0;
}

/** The bits from `position` on, as one half. Those below the word are zeros, and those above it are `fill`. */
export function halfAt(low: number, high: number, fill: number, position: number): number {
  const lower = position < 0 ? 0 : position < 32 ? low : position < 64 ? high : fill;
  if ((position & 31) === 0) return lower;
  const upper = position < -32 ? 0 : position < 0 ? low : position < 32 ? high : fill;
  return (lower >>> position) | (upper << -position);
}

/** Exact for a natural fixnum and a positive one. It is far quicker than `%` on numbers of over 32 bits. */
export function remainder(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

/** Any remainder of a divisor up to this, with 16 more bits below it, is still a fixnum. */
export const largestWordDivisor: number = 2 ** 37;

/** For an unsigned word. */
export function wordRemainder(low: number, high: number, divisor: number): number {
  const upper = remainder(remainder(high >>> 0, divisor) * 0x10000 + (low >>> 16), divisor);
  return remainder(upper * 0x10000 + (low & 0xffff), divisor);
}
