// Floats are computed as JavaScript numbers and then rounded to their format. No Lisp float is infinite or a NaN.
import {
  approximate,
  Complex,
  DoubleFloat,
  doubleFormat,
  type Float,
  type FloatFormat,
  type Integer,
  isRational,
  type LispNumber,
  makeComplex,
  Ratio,
  type Rational,
  type Real,
  SingleFloat,
  singleFormat,
  type Value,
} from "@situ-lisp/reader/internal";
import { arithmeticError } from "./operands.ts";

/** The format of a float that is computed from this number (CLHS 12.1.3.3, 12.1.4.1). */
export function floatFormatOf(number: Value): FloatFormat {
  return (number instanceof Complex ? number.real : number) instanceof DoubleFloat ? doubleFormat : singleFormat;
}

/** The format of a float that is computed from two numbers (CLHS 12.1.4.4). */
export function widerFormat(a: Value, b: Value): FloatFormat {
  return floatFormatOf(a) === doubleFormat ? doubleFormat : floatFormatOf(b);
}

/** Rounds and boxes the result of an operation, which is named in the error if the result is not finite. */
export function floatResult(value: number, format: FloatFormat, operation: string, a: Value, b?: Value): Float {
  const rounded = format === doubleFormat ? value : Math.fround(value);
  if (Number.isFinite(rounded)) return format === doubleFormat ? new DoubleFloat(rounded) : new SingleFloat(rounded);
  throw arithmeticError(
    Number.isNaN(value) ? "floating-point-invalid-operation" : "floating-point-overflow",
    operation,
    a,
    b,
  );
}

/** The value of a real in a format. It is an error if the real is too large for it. */
export function floatValue(real: Real, format: FloatFormat): number {
  const value = approximate(real, format);
  if (Number.isFinite(value)) return value;
  throw arithmeticError("floating-point-overflow", "float", real);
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
  return Number.isSafeInteger(value) ? value + 0 : BigInt(value);
}

/** `value` times a power of two, rounded once. The power itself need not be within the range of doubles. */
export function timesPowerOfTwo(value: number, power: number): number {
  if (value === 0 || Math.abs(power) <= 1000) return value === 0 ? value : value * 2 ** power;
  const exponent = binaryExponent(value);
  const fraction = value * 2 ** -(exponent >> 1) * 2 ** ((exponent >> 1) - exponent);
  const half = Math.trunc((exponent + power) / 2);
  return fraction * 2 ** half * 2 ** (exponent + power - half);
}

/** The E for which the magnitude of a finite number other than zero is at least 2^(E-1) and below 2^E. */
export function binaryExponent(value: number): number {
  const magnitude = Math.abs(value);
  // The logarithm is rounded, so it may be off by one next to a power of two.
  const estimate = Math.floor(Math.log2(magnitude));
  if (2 ** estimate > magnitude) return estimate;
  return 2 ** (estimate + 1) > magnitude ? estimate + 1 : estimate + 2;
}

/** The magnitude of a float is `significand` times two to the `exponent`. A denormal has a short significand. */
export function splitFloat(float: Float): { readonly significand: number; readonly exponent: number } {
  if (float.value === 0) return { significand: 0, exponent: 0 };
  const { precision, smallestExponent } = floatFormatOf(float);
  const exponent = Math.max(binaryExponent(float.value) - precision, smallestExponent);
  return { significand: timesPowerOfTwo(Math.abs(float.value), -exponent), exponent };
}

/** The rational with exactly the value of a real. */
export function exactRational(real: Real): Rational {
  if (typeof real !== "object" || real instanceof Ratio) return real;
  if (Number.isInteger(real.value)) return integerOfWhole(real.value);
  let { significand, exponent } = splitFloat(real);
  for (; significand % 2 === 0; exponent++) significand /= 2;
  return new Ratio(BigInt(real.value < 0 ? -significand : significand), 1n << BigInt(-exponent));
}

/** Like `makeComplex`, for parts of which one may be a rational that is too large for the format of the other. */
export function complexOf(real: Real, imaginary: Real): LispNumber {
  if (isRational(real) && isRational(imaginary)) return makeComplex(real, imaginary);
  const format = widerFormat(real, imaginary);
  return new Complex(toFloat(real, format), toFloat(imaginary, format));
}
