// Constructors that put numbers in their canonical form. Arithmetic is in the runtime.
import { admitBignum, checkpoint, heavyStep } from "./checkpoints.ts";
import {
  Complex,
  DoubleFloat,
  type Integer,
  isFloat,
  type LispNumber,
  Ratio,
  type Rational,
  type Real,
  SingleFloat,
} from "./values.ts";

/**
 * Libraries take a fixnum to be a `signed-byte`, so the range reaches one below the safe integers. That one is exact as a
 * double, but its neighbour rounds to it, and its negation is a bignum. So a result that is not safe must be computed exactly.
 */
export const mostNegativeFixnum: number = -(2 ** 53);

const largestFixnum = BigInt(Number.MAX_SAFE_INTEGER);
const smallestFixnum = BigInt(mostNegativeFixnum);

/** Going through memory is the quickest way between a bignum and numbers. `BigInt` and `Number` call into the engine. */
export const wordMemory: BigInt64Array = new BigInt64Array(1);
export const wordHalves: Int32Array = new Int32Array(wordMemory.buffer);
export const lowIndex: number = new Uint8Array(Uint16Array.of(1).buffer)[1];
export const highIndex: number = 1 - lowIndex;

const smallBignums: readonly bigint[] = Array.from({ length: 256 }, (_, value: number) => BigInt(value));

export function toBigInt(value: Integer): bigint {
  if (typeof value === "bigint") return value;
  if (value >= 0 && value < smallBignums.length) return smallBignums[value];
  wordHalves[lowIndex] = value;
  wordHalves[highIndex] = Math.floor(value / 2 ** 32);
  return wordMemory[0];
}

/** For a value in the range of fixnums. */
export function toFixnum(value: bigint): number {
  wordMemory[0] = value;
  const low = wordHalves[lowIndex];
  const high = wordHalves[highIndex];
  return high === low >> 31 ? low : high * 2 ** 32 + (low >>> 0);
}

export function makeInteger(value: bigint): Integer {
  return value <= largestFixnum && value >= smallestFixnum ? toFixnum(value) : admitBignum(value);
}

export function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    checkpoint(heavyStep);
    const remainder = a % b;
    a = b;
    b = remainder;
  }
  return a < 0n ? -a : a;
}

/** The denominator must not be zero. */
export function makeRational(numerator: bigint, denominator: bigint): Rational {
  const common = denominator < 0n ? -bigGcd(numerator, denominator) : bigGcd(numerator, denominator);
  if (common === denominator) return makeInteger(numerator / common);
  return new Ratio(numerator / common, denominator / common);
}

const doubleBits = new DataView(new ArrayBuffer(8));

/** A number of up to twice this many bits is within the range of doubles. */
const shortBits = 500;
const firstLong = 1n << BigInt(2 * shortBits);

function longBitLength(value: bigint): number {
  let count = shortBits;
  while (value >> toBigInt(8 * count) !== 0n) count *= 8;
  // The length is at most eight times `count`, and each turn decides one of its binary digits.
  let length = 0;
  let rest = value;
  for (count *= 4; rest >= firstLong; count /= 2) {
    const shifted = rest >> toBigInt(count);
    if (shifted === 0n) continue;
    rest = shifted;
    length += count;
  }
  return length + bitLength(rest);
}

/** The number of bits of a non-negative integer. */
export function bitLength(value: bigint): number {
  if (value >= firstLong) return longBitLength(value);
  if (value === 0n) return 0;
  // The nearest double has the length in its exponent, unless it has been rounded up to a power of two.
  doubleBits.setFloat64(0, Number(value));
  const high = doubleBits.getInt32(0);
  const length = (high >> 20) - 1022;
  const isPower = (high & 0xfffff) === 0 && doubleBits.getInt32(4) === 0;
  return isPower && value >> toBigInt(length - 1) === 0n ? length - 1 : length;
}

export interface FloatFormat {
  readonly precision: number;
  /** The power of two that the smallest denormal is. */
  readonly smallestExponent: number;
}

export const singleFormat: FloatFormat = { precision: 24, smallestExponent: -149 };
export const doubleFormat: FloatFormat = { precision: 53, smallestExponent: -1074 };

/** Whether a double may have been rounded to just between two singles, so that it does not tell which is nearer. */
export function isBetweenSingles(double: number): boolean {
  const single = Math.fround(double);
  const mirror = 2 * double - single;
  return double !== single && Math.fround(mirror) === mirror;
}

/** The float nearest to a quotient with a positive denominator, rounded once, to even. It may be infinite. */
export function roundQuotient(numerator: bigint, denominator: bigint, format: FloatFormat): number {
  if (numerator < 0n) return -roundQuotient(-numerator, denominator, format);
  if (numerator <= largestFixnum && denominator <= largestFixnum) {
    const double = toFixnum(numerator) / toFixnum(denominator);
    if (format === doubleFormat) return double;
    if (!isBetweenSingles(double)) return Math.fround(double);
  }
  const scaled = (power: number): [bigint, bigint] =>
    power < 0 ? [numerator << BigInt(-power), denominator] : [numerator, denominator << BigInt(power)];
  const estimate = bitLength(numerator) - bitLength(denominator);
  const [high, low] = scaled(estimate);
  const exponent = Math.max(estimate + (high >= low ? 1 : 0) - format.precision, format.smallestExponent);
  const [dividend, divisor] = scaled(exponent);
  const quotient = dividend / divisor;
  const excess = 2n * (dividend - quotient * divisor);
  const roundsUp = excess > divisor || (excess === divisor && (quotient & 1n) === 1n);
  const result = Number(roundsUp ? quotient + 1n : quotient) * 2 ** exponent;
  return format === singleFormat ? Math.fround(result) : result;
}

/** The value of a real in a float format. It is infinite if the real is too large. */
export function approximate(value: Real, format: FloatFormat): number {
  if (typeof value === "bigint") {
    const double = Number(value);
    if (format === doubleFormat) return double;
    return isBetweenSingles(double) ? roundQuotient(value, 1n, format) : Math.fround(double);
  }
  if (value instanceof Ratio) return roundQuotient(value.numerator, value.denominator, format);
  // Adding zero turns the negative zero that integer arithmetic can leave into a plain one.
  const exact = typeof value === "number" ? value + 0 : value.value;
  return format === singleFormat ? Math.fround(exact) : exact;
}

/** Applies float contagion and the rule that a rational complex has an imaginary part. */
export function makeComplex(real: Real, imaginary: Real): LispNumber {
  if (real instanceof DoubleFloat || imaginary instanceof DoubleFloat) {
    const double = (part: Real): DoubleFloat => new DoubleFloat(approximate(part, doubleFormat));
    return new Complex(double(real), double(imaginary));
  }
  if (isFloat(real) || isFloat(imaginary)) {
    const single = (part: Real): SingleFloat => new SingleFloat(approximate(part, singleFormat));
    return new Complex(single(real), single(imaginary));
  }
  return imaginary === 0 ? real : new Complex(real, imaginary);
}
