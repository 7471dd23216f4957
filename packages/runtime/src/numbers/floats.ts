// Floats are computed as JavaScript numbers and then rounded to their format. An infinity or a NaN comes about only
// while a trap is masked, or from bits.
import type { Float, Integer, LispNumber, Rational, Real, Value } from "@situ-lisp/reader";
import {
  approximate,
  Complex,
  DoubleFloat,
  doubleFormat,
  type FloatFormat,
  highIndex,
  isRational,
  lowIndex,
  makeComplex,
  mostNegativeFixnum,
  Ratio,
  SingleFloat,
  singleFormat,
  toBigInt,
  wordHalves,
} from "@situ-lisp/reader/internal";
import { raiseFloatException } from "./float-traps.ts";
import { arithmeticError } from "./operands.ts";

/** The format of a float that is computed from this number (CLHS 12.1.3.3, 12.1.4.1). */
export function floatFormatOf(number: Value): FloatFormat {
  return (number instanceof Complex ? number.real : number) instanceof DoubleFloat ? doubleFormat : singleFormat;
}

/** The format of a float that is computed from two numbers (CLHS 12.1.4.4). */
export function widerFormat(a: Value, b: Value): FloatFormat {
  return floatFormatOf(a) === doubleFormat ? doubleFormat : floatFormatOf(b);
}

function hasPart(number: Value | undefined, test: (value: number) => boolean): boolean {
  if (number instanceof Complex) return hasPart(number.real, test) || hasPart(number.imaginary, test);
  return (number instanceof DoubleFloat || number instanceof SingleFloat) && test(number.value);
}

/** A NaN that comes from a NaN, or an infinity from an infinity, is no exception (IEEE 754, clause 7). */
function checkNonFinite(result: number, operation: string, a: Value, b?: Value): void {
  const isInvalid = Number.isNaN(result);
  const isSource = isInvalid ? Number.isNaN : (value: number): boolean => !Number.isFinite(value);
  if (hasPart(a, isSource) || hasPart(b, isSource)) return;
  raiseFloatException(isInvalid ? "floating-point-invalid-operation" : "floating-point-overflow", operation, a, b);
}

/** Rounds and boxes the result of an operation, which is named in the error if the result is not finite. */
export function floatResult(value: number, format: FloatFormat, operation: string, a: Value, b?: Value): Float {
  const rounded = format === doubleFormat ? value : Math.fround(value);
  if (!Number.isFinite(rounded)) checkNonFinite(rounded, operation, a, b);
  return format === doubleFormat ? new DoubleFloat(rounded) : new SingleFloat(rounded);
}

/** The infinity that an operation has at a pole, where it divides by zero. */
export function poleResult(value: number, format: FloatFormat, operation: string, a: Value, b?: Value): Float {
  raiseFloatException("division-by-zero", operation, a, b);
  return format === doubleFormat ? new DoubleFloat(value) : new SingleFloat(value);
}

/** The value of a real in a format. It is an overflow if the real is too large for it. */
export function floatValue(real: Real, format: FloatFormat): number {
  const value = approximate(real, format);
  if (!Number.isFinite(value)) checkNonFinite(value, "float", real);
  return value;
}

/** For the operations whose result is exact, and so has no infinity to give. */
export function assertFinite(float: Float, operation: string): Float {
  if (Number.isFinite(float.value)) return float;
  throw arithmeticError("floating-point-invalid-operation", operation, float);
}

export function toFloat(real: Real, format: FloatFormat): Float {
  return floatResult(approximate(real, format), format, "float", real);
}

/** Whether the sign bit is set, as it is in a negative zero. */
export function hasMinusSign(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** The Lisp integer for a finite JavaScript number with no fraction. */
export function integerOfWhole(value: number): Integer {
  return Number.isSafeInteger(value) || value === mostNegativeFixnum ? value + 0 : BigInt(value);
}

/** The bits of a double are read and written here, which is several times quicker than `**` and logarithms. */
const doubleMemory = new Float64Array(wordHalves.buffer);
const exponentBias = 1023;

/** For a power within the range of normal doubles. */
function powerOfTwo(power: number): number {
  wordHalves[lowIndex] = 0;
  wordHalves[highIndex] = (power + exponentBias) << 20;
  return doubleMemory[0];
}

/** `value` times a power of two, rounded once. The power itself need not be within the range of doubles. */
export function timesPowerOfTwo(value: number, power: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  if (Math.abs(power) <= 1000) return value * powerOfTwo(power);
  const exponent = binaryExponent(value);
  const fraction = value * 2 ** -(exponent >> 1) * 2 ** ((exponent >> 1) - exponent);
  const half = Math.trunc((exponent + power) / 2);
  return fraction * 2 ** half * 2 ** (exponent + power - half);
}

/** The E for which the magnitude of a finite number other than zero is at least 2^(E-1) and below 2^E. */
export function binaryExponent(value: number): number {
  doubleMemory[0] = value;
  const field = (wordHalves[highIndex] >>> 20) & 0x7ff;
  return field === 0 && value !== 0 ? binaryExponent(value * 2 ** 64) - 64 : field - exponentBias + 1;
}

/** The magnitude of a float is `significand` times two to the `exponent`. A denormal has a short significand. */
export function splitFloat(float: Float): { readonly significand: number; readonly exponent: number } {
  if (assertFinite(float, "integer-decode-float").value === 0) return { significand: 0, exponent: 0 };
  const { precision, smallestExponent } = floatFormatOf(float);
  const exponent = Math.max(binaryExponent(float.value) - precision, smallestExponent);
  return { significand: timesPowerOfTwo(Math.abs(float.value), -exponent), exponent };
}

/** The rational with exactly the value of a real. */
export function exactRational(real: Real): Rational {
  if (typeof real !== "object" || real instanceof Ratio) return real;
  if (Number.isInteger(assertFinite(real, "rational").value)) return integerOfWhole(real.value);
  let { significand, exponent } = splitFloat(real);
  for (; (significand & 1) === 0; exponent++) significand /= 2;
  return new Ratio(toBigInt(real.value < 0 ? -significand : significand), 1n << toBigInt(-exponent));
}

/** Like `makeComplex`, for parts of which one may be a rational that is too large for the format of the other. */
export function complexOf(real: Real, imaginary: Real): LispNumber {
  if (
    real instanceof DoubleFloat
      ? imaginary instanceof DoubleFloat
      : real instanceof SingleFloat && imaginary instanceof SingleFloat
  )
    return new Complex(real, imaginary);
  if (isRational(real) && isRational(imaginary)) return makeComplex(real, imaginary);
  const format = widerFormat(real, imaginary);
  return new Complex(toFloat(real, format), toFloat(imaginary, format));
}
