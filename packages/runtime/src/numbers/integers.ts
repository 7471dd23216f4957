// Square roots and lengths of integers of any size.
import { type Integer, makeInteger } from "@situ-lisp/reader";
import { bitLength, toBigInt, toFixnum } from "@situ-lisp/reader/internal";

/** The number of bits of a non-negative fixnum. */
function fixnumLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** The number of bits in two's complement, without the sign. */
export function integerLength(value: Integer): number {
  if (typeof value === "number") return fixnumLength(value < 0 ? -1 - value : value);
  return bitLength(value < 0n ? ~value : value);
}

/** The root of a number of up to so many bits is found exactly in doubles. */
const exactBits = 52;

/**
 * The root, or one more. The root of somewhat over half of the bits is so close that one step of Newton's method
 * keeps that bound, so the square that settles it is needed only once.
 */
function nearSquareRoot(value: bigint, length: number): bigint {
  if (length <= exactBits) return toBigInt(Math.floor(Math.sqrt(toFixnum(value))));
  const quarter = (length >> 2) - 1;
  const estimate = nearSquareRoot(value >> toBigInt(2 * quarter), length - 2 * quarter);
  return (estimate << toBigInt(quarter - 1)) + (value >> toBigInt(quarter + 1)) / estimate;
}

/** The greatest integer whose square is at most a non-negative integer. */
export function integerSquareRoot(value: Integer): Integer {
  if (typeof value === "number" && value < 2 ** exactBits) return Math.floor(Math.sqrt(value));
  const square = toBigInt(value);
  const root = nearSquareRoot(square, integerLength(value));
  return makeInteger(root * root > square ? root - 1n : root);
}
