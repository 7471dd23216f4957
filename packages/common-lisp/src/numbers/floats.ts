// The parts of floats, their limits, and conversion between floats and rationals.
import { type Float, isFloat, type Rational } from "@situ-lisp/reader";
import { DoubleFloat, doubleFormat, type FloatFormat, SingleFloat, singleFormat } from "@situ-lisp/reader/internal";
import {
  asFloat,
  asReal,
  assertFinite,
  binaryExponent,
  exactRational,
  floatFormatOf,
  floatResult,
  fromLowestTerms,
  hasMinusSign,
  integerLength,
  integerOfWhole,
  splitFloat,
  timesPowerOfTwo,
  toFloat,
} from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const floats = new Section();

function defineLimits(size: string, format: FloatFormat, largestExponent: number): void {
  const define = (name: string, value: number): void => {
    floats.defineConstant(name, format === doubleFormat ? new DoubleFloat(value) : new SingleFloat(value));
  };
  const { precision, smallestExponent } = format;
  // The gap between 1 and the next float.
  const gap = 2 ** (1 - precision);
  for (const [side, sign] of [
    ["positive", 1],
    ["negative", -1],
  ] as const) {
    define(`most-${side}-${size}-float`, sign * (2 - gap) * 2 ** largestExponent);
    define(`least-${side}-${size}-float`, sign * 2 ** smallestExponent);
    define(`least-${side}-normalized-${size}-float`, sign * 2 ** (smallestExponent + precision - 1));
  }
  // Half a gap is a tie, which rounds back to 1, so each epsilon is the float just above that.
  define(`${size}-float-epsilon`, (gap / 2) * (1 + gap));
  define(`${size}-float-negative-epsilon`, (gap / 4) * (1 + gap));
}

for (const size of ["short", "single"]) defineLimits(size, singleFormat, 127);
for (const size of ["double", "long"]) defineLimits(size, doubleFormat, 1023);

floats.defineFunction("float", "number &optional prototype", (_, number, prototype) => {
  if (prototype === undefined) return isFloat(number) ? number : toFloat(asReal(number), singleFormat);
  return toFloat(asReal(number), floatFormatOf(asFloat(prototype)));
});

const signFactor = (float: Float): number => (hasMinusSign(float.value) ? -1 : 1);

floats.defineFunction("decode-float", "float", (_, argument) => {
  const float = assertFinite(asFloat(argument), "decode-float");
  const format = floatFormatOf(float);
  const exponent = float.value === 0 ? 0 : binaryExponent(float.value);
  const significand = floatResult(timesPowerOfTwo(Math.abs(float.value), -exponent), format, "decode-float", float);
  return [significand, exponent, toFloat(signFactor(float), format)];
});

floats.defineFunction("integer-decode-float", "float", (_, argument) => {
  const float = asFloat(argument);
  const { significand, exponent } = splitFloat(float);
  return [significand, exponent, signFactor(float)];
});

floats.defineFunction("scale-float", "float integer", (_, float, power) => {
  const scaled = timesPowerOfTwo(asFloat(float).value, Number(asInteger(power)));
  return floatResult(scaled, floatFormatOf(float), "scale-float", float, power);
});

floats.defineFunction("float-sign", "float &optional magnitude", (_, float, magnitude) => {
  const value = signFactor(asFloat(float)) * (magnitude === undefined ? 1 : Math.abs(asFloat(magnitude).value));
  return floatResult(value, floatFormatOf(magnitude ?? float), "float-sign", float, magnitude);
});

floats.defineFunction("float-radix", "float", (_, float) => {
  asFloat(float);
  return 2;
});
floats.defineFunction("float-digits", "float", (_, float) => floatFormatOf(asFloat(float)).precision);
floats.defineFunction("float-precision", "float", (_, float) => integerLength(splitFloat(asFloat(float)).significand));

/**
 * The positive fraction with the smallest terms between a/b and c/d. Its continued fraction is what theirs have in
 * common, and then the smallest term that falls between them.
 */
function simplestBetween(a: bigint, b: bigint, c: bigint, d: bigint): [numerator: bigint, denominator: bigint] {
  const whole = a / b;
  if ((whole + 1n) * d < c) return [whole + 1n, 1n];
  const [numerator, denominator] = simplestBetween(d, c - whole * d, b, a - whole * b);
  return [whole * numerator + denominator, numerator];
}

/** The simplest rational that rounds to a float. */
function simplestRational(float: Float): Rational {
  if (Number.isInteger(float.value)) return integerOfWhole(float.value);
  const { significand, exponent } = splitFloat(float);
  // In quarters of the last place, because the floats just below a power of two are twice as close together.
  const centre = BigInt(significand) * 4n;
  const scale = 4n << BigInt(-exponent);
  const reachBelow = significand === 2 ** (floatFormatOf(float).precision - 1) ? 1n : 2n;
  const [numerator, denominator] = simplestBetween(centre - reachBelow, scale, centre + 2n, scale);
  return fromLowestTerms(float.value < 0 ? -numerator : numerator, denominator);
}

floats.defineFunction("rational", "real", (_, real) => exactRational(asReal(real)));
floats.defineFunction("rationalize", "real", (_, real) => (isFloat(real) ? simplestRational(real) : asReal(real)));
