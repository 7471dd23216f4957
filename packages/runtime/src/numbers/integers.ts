// Greatest common divisors, square roots and lengths of integers of any size.
import { bitLength, checkpoint, heavyStep, type Integer, makeInteger } from "@situ-lisp/reader/internal";

const largestFixnum = BigInt(Number.MAX_SAFE_INTEGER);

/** The number of bits of a non-negative fixnum. */
function fixnumLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** The number of bits in two's complement, without the sign. */
export function integerLength(value: Integer): number {
  if (typeof value === "number") return fixnumLength(value < 0 ? -1 - value : value);
  return bitLength(value < 0n ? ~value : value);
}

function fixnumGcd(a: number, b: number): number {
  while (b !== 0) {
    const remainder = a % b;
    a = b;
    b = remainder;
  }
  return Math.abs(a);
}

/** So many leading bits, plus a cofactor, are still exact in a double. */
const leadingBits = 52;

/**
 * Lehmer's method: Euclid's steps are run on the leading bits for as long as those decide the quotients, and then
 * applied to the whole numbers at once. It needs `large` to be at least `small`, and `small` to be non-negative.
 */
function lehmerGcd(large: bigint, small: bigint): bigint {
  let length = small > largestFixnum ? bitLength(large) : 0;
  while (small > largestFixnum) {
    checkpoint(heavyStep);
    // The length only falls, so the bits below the last one find the new one without a pass over the number.
    for (let top = 0; top === 0; length += fixnumLength(top) - leadingBits) {
      top = Number(large >> BigInt(length - leadingBits));
    }
    const shift = BigInt(length - leadingBits);
    let x = Number(large >> shift);
    let y = Number(small >> shift);
    let [a, b, c, d] = [1, 0, 0, 1];
    while (y + c !== 0 && y + d !== 0) {
      const quotient = Math.floor((x + a) / (y + c));
      if (quotient !== Math.floor((x + b) / (y + d))) break;
      [a, c] = [c, a - quotient * c];
      [b, d] = [d, b - quotient * d];
      [x, y] = [y, x - quotient * y];
    }
    const next = b === 0 ? large % small : BigInt(c) * large + BigInt(d) * small;
    large = b === 0 ? small : BigInt(a) * large + BigInt(b) * small;
    small = next;
  }
  return small === 0n ? large : BigInt(fixnumGcd(Number(small), Number(large % small)));
}

export function bignumGcd(a: bigint, b: bigint): bigint {
  const x = a < 0n ? -a : a;
  const y = b < 0n ? -b : b;
  if (x === 1n || y === 1n) return 1n;
  return x < y ? lehmerGcd(y, x) : lehmerGcd(x, y);
}

export function integerGcd(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") return fixnumGcd(a, b);
  return makeInteger(bignumGcd(BigInt(a), BigInt(b)));
}

/** The root of the upper half of the bits is so close that one step of Newton's method is at most one too large. */
function bignumSquareRoot(value: bigint, length: number): bigint {
  if (length <= leadingBits) return BigInt(Math.floor(Math.sqrt(Number(value))));
  const quarter = (length - 1) >> 2;
  const estimate = (bignumSquareRoot(value >> BigInt(2 * quarter), length - 2 * quarter) + 1n) << BigInt(quarter);
  const root = (estimate + value / estimate) >> 1n;
  return root * root > value ? root - 1n : root;
}

/** The greatest integer whose square is at most a non-negative integer. */
export function integerSquareRoot(value: Integer): Integer {
  if (typeof value === "number" && value < 2 ** leadingBits) return Math.floor(Math.sqrt(value));
  return makeInteger(bignumSquareRoot(BigInt(value), integerLength(value)));
}
