// Greatest common divisors, by Lehmer's method: Euclid's steps are run on the leading bits of two numbers, and then
// applied to the whole numbers at once. That takes many small operations, each of which on a BigInt would be a call
// into the engine. So the numbers are taken apart into limbs, the least significant first, and changed in place.
import { type Integer, makeInteger } from "@situ-lisp/reader";
import { bitLength, checkpoint, mostNegativeFixnum, toBigInt, toFixnum } from "@situ-lisp/reader/internal";
import { lowHalf } from "./words.ts";

/** A limb is five digits in base 32. The sum of two products of limbs is exact in a double. */
const limbBits = 25;
const limbSize = 2 ** limbBits;
const limbMask = limbSize - 1;

const largestFixnum = BigInt(Number.MAX_SAFE_INTEGER);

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

function limbsOf(digits: string, count: number): number[] {
  const limbs = new Array<number>(count);
  for (let index = 0, end = digits.length; index < count; index++, end -= 5) {
    let limb = 0;
    for (let at = Math.max(end - 5, 0); at < end; at++) {
      // The letter a has the code 97, and the digit 0 has 48. This tells them apart without a branch to mispredict.
      const code = digits.charCodeAt(at);
      limb = (limb << 5) | (code - 48 - (code >> 6) * 39);
    }
    limbs[index] = limb;
  }
  return limbs;
}

/** Built by halves, so that the time is not quadratic. */
function joinLimbs(limbs: readonly number[], start: number, end: number): bigint {
  if (end - start <= 2) return toBigInt(limbs[start] + (end - start === 2 ? limbs[start + 1] * limbSize : 0));
  const middle = start + (((end - start + 2) >> 2) << 1);
  return (joinLimbs(limbs, middle, end) << toBigInt((middle - start) * limbBits)) | joinLimbs(limbs, start, middle);
}

function negateLimbs(limbs: number[], count: number): void {
  for (let index = 0, borrow = 0; index < count; index++) {
    const difference = borrow - limbs[index];
    limbs[index] = difference & limbMask;
    borrow = difference >> limbBits;
  }
}

/**
 * Takes about a limb off both numbers, unless one is already that much shorter than the other. A wrong quotient near
 * the end does no harm, since any such step keeps the divisor; it can only upset a sign, which is then restored.
 */
function shorten(first: number[], second: number[], count: number): boolean {
  const top = count - 1;
  const spare = Math.clz32(first[top] | second[top]) - (32 - limbBits);
  let x = (first[top] * limbSize + first[top - 1]) * (1 << spare) + (first[top - 2] >> (limbBits - spare));
  let y = (second[top] * limbSize + second[top - 1]) * (1 << spare) + (second[top - 2] >> (limbBits - spare));
  // Below a limb, the remainders of the leading bits are no larger than the error in them.
  if (x <= limbSize || y <= limbSize) return false;
  let a = 1;
  let b = 0;
  let c = 0;
  let d = 1;
  while (y > limbSize) {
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
  let firstCarry = 0;
  let secondCarry = 0;
  for (let index = 0; index < count; index++) {
    const firstSum = a * first[index] + b * second[index] + firstCarry;
    const secondSum = c * first[index] + d * second[index] + secondCarry;
    first[index] = firstSum & limbMask;
    second[index] = secondSum & limbMask;
    firstCarry = Math.floor(firstSum / limbSize);
    secondCarry = Math.floor(secondSum / limbSize);
  }
  if (firstCarry < 0) negateLimbs(first, count);
  if (secondCarry < 0) negateLimbs(second, count);
  return true;
}

/** For numbers that are not negative, of which `large` is at least `small`. */
function lehmerGcd(large: bigint, small: bigint): bigint {
  while (small > largestFixnum) {
    const remainder = large % small;
    if (remainder <= largestFixnum) return lehmerGcd(small, remainder);
    const digits = small.toString(32);
    let count = Math.ceil(digits.length / 5);
    const first = limbsOf(digits, count);
    const second = limbsOf(remainder.toString(32), count);
    do {
      checkpoint(count);
      while ((first[count - 1] | second[count - 1]) === 0) count--;
    } while (count > 2 && shorten(first, second, count));
    const x = joinLimbs(first, 0, count);
    const y = joinLimbs(second, 0, count);
    const isInOrder = x >= y;
    large = isInOrder ? x : y;
    small = isInOrder ? y : x;
  }
  if (small === 0n) return large;
  const rest = large <= largestFixnum ? large : large % small;
  return toBigInt(fixnumGcd(toFixnum(small), toFixnum(rest)));
}

function trailingZeros(value: bigint): number {
  const low = lowHalf(value);
  return low === 0 ? bitLength(value & -value) - 1 : 31 - Math.clz32(low & -low);
}

export function bignumGcd(a: bigint, b: bigint): bigint {
  if (a === 1n || b === 1n) return 1n;
  const x = a < 0n ? -a : a;
  const y = b < 0n ? -b : b;
  if (x <= largestFixnum || y <= largestFixnum || (lowHalf(x) !== 0 && lowHalf(y) !== 0))
    return x < y ? lehmerGcd(y, x) : lehmerGcd(x, y);
  // Denominators are often mostly twos, which a shift takes out at once.
  const xZeros = trailingZeros(x);
  const yZeros = trailingZeros(y);
  return bignumGcd(x >> toBigInt(xZeros), y >> toBigInt(yZeros)) << toBigInt(Math.min(xZeros, yZeros));
}

export function integerGcd(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && a !== mostNegativeFixnum && b !== mostNegativeFixnum)
    return fixnumGcd(a, b);
  return makeInteger(bignumGcd(toBigInt(a), toBigInt(b)));
}
