// Powers and lengths that are right to the last place, on every engine. JavaScript lets `**` and `Math.hypot` be
// approximate, and they are: in Node 20, 10 ** -4 is not 1e-4, and the hypotenuse of 20 and 99 is not 101.
//
// The work is done on pairs of doubles, whose sum holds about 106 bits, and rounded once at the end. A result that a
// double can hold is therefore exact.
import { doubleFormat, roundQuotient } from "@situ-lisp/reader/internal";
import { binaryExponent, timesPowerOfTwo } from "./floats.ts";

/** The number `high + low`, where `high` is that number rounded. */
interface Pair {
  readonly high: number;
  readonly low: number;
}

/** What rounding takes from `a + b` (Knuth). */
function sumError(a: number, b: number): number {
  const fromB = a + b - a;
  return a - (a + b - fromB) + (b - fromB);
}

function sum(a: number, b: number): Pair {
  return { high: a + b, low: sumError(a, b) };
}

/** The leading 26 bits, so that the products of such halves are exact (Veltkamp). */
function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** What rounding takes from `a * b` (Dekker). */
function productError(a: number, b: number): number {
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  return a1 * b1 - a * b + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

function plus(a: Pair, b: Pair): Pair {
  const { high, low } = sum(a.high, b.high);
  return sum(high, low + a.low + b.low);
}

function times(a: Pair, b: Pair): Pair {
  return sum(a.high * b.high, productError(a.high, b.high) + a.high * b.low + a.low * b.high);
}

function quotient(dividend: number, { high, low }: Pair): Pair {
  const first = dividend / high;
  return sum(first, (dividend - first * high - productError(first, high) - first * low) / high);
}

function exactly(value: number): Pair {
  return { high: value, low: 0 };
}

/** Within these bounds no step on pairs overflows, or loses bits to underflow. */
function isModerate(magnitude: number): boolean {
  return magnitude > 2 ** -900 && magnitude < 2 ** 900;
}

const largestMultipliedPower = 1024;

function repeatedProduct(base: number, count: number): Pair {
  let product = exactly(base);
  for (let bit = 30 - Math.clz32(count); bit >= 0; bit--) {
    product = times(product, product);
    if ((count >> bit) & 1) product = times(product, exactly(base));
  }
  return product;
}

const steps = 256;
const stepLogarithms: (Pair | undefined)[] = [];

/** The logarithm of `step / steps`, from the series of 2 artanh in fixed point. */
function stepLogarithm(step: number): Pair {
  const [one, above, below] = [1n << 128n, BigInt(step - steps), BigInt(step + steps)];
  let total = 0n;
  for (let term = (2n * one * above) / below, n = 1n; term !== 0n; term = (term * above ** 2n) / below ** 2n, n += 2n)
    total += term / n;
  const high = roundQuotient(total, one, doubleFormat);
  return { high, low: Number(total - BigInt(high * 2 ** 128)) / 2 ** 128 };
}

function knownLogarithm(step: number): Pair {
  stepLogarithms[step] ??= stepLogarithm(step);
  return stepLogarithms[step];
}

/** To about 70 bits: the value is a power of two, times the nearest step, times what a short series can cover. */
function logarithm(value: number): Pair {
  const exponent = binaryExponent(value * Math.SQRT1_2);
  const fraction = timesPowerOfTwo(value, -exponent);
  const step = Math.round(fraction * steps);
  const { high, low } = quotient(fraction - step / steps, sum(fraction, step / steps));
  const square = high * high;
  const series = sum(2 * high, 2 * low + high * square * (2 / 3 + square * (2 / 5 + (square * 2) / 7)));
  return plus(times(knownLogarithm(2 * steps), exactly(exponent)), plus(knownLogarithm(step), series));
}

/** As `base ** power`, also for infinities, zeros and negative bases. */
export function floatPower(base: number, power: number): number {
  if (power === 2) return base * base;
  if (power === 0.5 && base > 0) return Math.sqrt(base);
  const estimate = base ** power;
  const size = Math.abs(estimate);
  if (!(size > 0 && size < Infinity) || power === 0 || Math.abs(base) === 1) return estimate;
  if (Number.isInteger(power) && Math.abs(power) <= largestMultipliedPower && isModerate(size)) {
    const product = repeatedProduct(base, Math.abs(power));
    return (power > 0 ? product : quotient(1, product)).high;
  }
  // The estimate's relative error is the difference between the logarithm that it has and the one that it should have.
  const error = plus(times(logarithm(Math.abs(base)), exactly(-power)), logarithm(size)).high;
  // The correction is far smaller than the estimate, and must not underflow.
  const scale = size < 2 ** -900 ? 2 ** 200 : 1;
  return (estimate * scale - estimate * scale * error) / scale;
}

/** As `Math.hypot`. */
export function hypotenuse(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  if (!(larger > 0 && larger < Infinity)) return Math.hypot(x, y);
  const scale = larger > 2 ** 400 ? 2 ** -700 : larger < 2 ** -400 ? 2 ** 700 : 1;
  const a = x * scale;
  const b = y * scale;
  const high = a * a + b * b;
  const low = sumError(a * a, b * b) + productError(a, a) + productError(b, b);
  const root = Math.sqrt(high);
  return (root + (high - root * root - productError(root, root) + low) / (2 * root)) / scale;
}
