// Greatest common divisors, square roots and lengths of integers of any size.
import { type Integer, makeInteger } from "@situ-lisp/reader";
import { bitLength, checkpoint, heavyStep, mostNegativeFixnum } from "@situ-lisp/reader/internal";

const largestFixnum = BigInt(Number.MAX_SAFE_INTEGER);

const smallBignums: readonly bigint[] = Array.from({ length: 256 }, (_, value: number) => BigInt(value));

/** `BigInt(value)` is a call into the engine even where there is nothing to convert. */
export function toBigInt(value: Integer): bigint {
  if (typeof value === "bigint") return value;
  return value >= 0 && value < smallBignums.length ? smallBignums[value] : BigInt(value);
}

/** The number of bits of a non-negative fixnum. */
function fixnumLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** The number of bits in two's complement, without the sign. */
export function integerLength(value: Integer): number {
  if (typeof value === "number") return fixnumLength(value < 0 ? -1 - value : value);
  return bitLength(value < 0n ? ~value : value);
}

export function fixnumGcd(first: number, second: number): number {
  let a = Math.abs(first);
  let b = Math.abs(second);
  // `%` on doubles is a slow call, so large remainders are found by division. The quotient of fixnums rounds down truly.
  while (b !== 0) {
    const remainder = a - Math.floor(a / b) * b;
    a = b;
    b = remainder;
  }
  return a;
}

/** So many leading bits, plus a cofactor, are still exact in a double. */
const leadingBits = 52;

/** Below this, the remainders of the leading bits are no larger than the error in them. */
const smallestTrusted = 2 ** (leadingBits / 2);

/**
 * Lehmer's method: Euclid's steps are run on the leading bits, and then applied to the whole numbers at once. A wrong
 * quotient near the end does no harm, since any such step keeps the divisor; it can only upset signs and order, which
 * are then restored. It needs `large` to be at least `small`, and `small` to be non-negative.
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
    let a = 1;
    let b = 0;
    let c = 0;
    let d = 1;
    while (y > smallestTrusted) {
      const quotient = Math.floor(x / y);
      const nextC = a - quotient * c;
      const nextD = b - quotient * d;
      const nextY = x - quotient * y;
      a = c;
      b = d;
      x = y;
      c = nextC;
      d = nextD;
      y = nextY;
    }
    const first = b === 0 ? small : magnitude(BigInt(a) * large + BigInt(b) * small);
    const second = b === 0 ? large % small : magnitude(BigInt(c) * large + BigInt(d) * small);
    const isInOrder = first >= second;
    large = isInOrder ? first : second;
    small = isInOrder ? second : first;
  }
  return small === 0n ? large : BigInt(fixnumGcd(Number(small), Number(large % small)));
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bignumGcd(a: bigint, b: bigint): bigint {
  const x = magnitude(a);
  const y = magnitude(b);
  if (x === 1n || y === 1n) return 1n;
  return x < y ? lehmerGcd(y, x) : lehmerGcd(x, y);
}

export function integerGcd(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && a !== mostNegativeFixnum && b !== mostNegativeFixnum)
    return fixnumGcd(a, b);
  return makeInteger(bignumGcd(toBigInt(a), toBigInt(b)));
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
