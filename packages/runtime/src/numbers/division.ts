// Division to a whole quotient and a remainder.

import { type Float, type Integer, isInteger, makeInteger, type Rational, type Real } from "@situ-lisp/reader";
import { doubleFormat, isRational, toBigInt } from "@situ-lisp/reader/internal";
import { multiplyReals, negateInteger, signOf, subtractReals } from "./arithmetic.ts";
import { isOddInteger } from "./bits.ts";
import { assertFinite, floatResult, floatValue, integerOfWhole, widerFormat } from "./floats.ts";
import { arithmeticError } from "./operands.ts";
import { denominatorOf, fromLowestTerms, numeratorOf } from "./rationals.ts";
import { lowHalf } from "./words.ts";

/** Each is the name of the function that rounds so. "round" takes a tie to the even neighbour. */
export type Rounding = "floor" | "ceiling" | "truncate" | "round";

type Division<Remainder = Real> = [quotient: Integer, remainder: Remainder];

/** `outward` is the sign of the exact quotient. */
function directedStep(rounding: Exclude<Rounding, "round">, outward: number): number {
  return rounding === (outward < 0 ? "floor" : "ceiling") ? outward : 0;
}

/** What to add to a truncated quotient that has left a remainder other than zero. */
function correction(rounding: Rounding, quotient: Integer, remainder: number, divisor: number): number {
  const outward = remainder < 0 === divisor < 0 ? 1 : -1;
  if (rounding !== "round") return directedStep(rounding, outward);
  const excess = 2 * Math.abs(remainder) - Math.abs(divisor);
  return excess > 0 || (excess === 0 && isOddInteger(quotient)) ? outward : 0;
}

/** The same for bignums. The engine is slow wherever one piece of code meets both kinds of integer. */
function bignumCorrection(rounding: Rounding, quotient: bigint, remainder: bigint, divisor: bigint): number {
  const outward = remainder < 0n === divisor < 0n ? 1 : -1;
  if (rounding !== "round") return directedStep(rounding, outward);
  const twice = remainder * (remainder < 0n ? -2n : 2n);
  const size = divisor < 0n ? -divisor : divisor;
  return twice > size || (twice === size && isOddInteger(quotient)) ? outward : 0;
}

function divideFixnums(dividend: number, divisor: number, rounding: Rounding): Division<Integer> {
  const remainder = dividend % divisor;
  const quotient = (dividend - remainder) / divisor + 0;
  if (remainder === 0) return [divisor === -1 ? negateInteger(dividend) : quotient, 0];
  const step = correction(rounding, quotient, remainder, divisor);
  return [quotient + step, remainder - step * divisor];
}

/** The remainder fits in a half, so the low halves are enough to find it. */
function divideByHalf(dividend: bigint, divisor: number, rounding: Rounding): Division<Integer> {
  const quotient = dividend / toBigInt(divisor);
  const remainder = (lowHalf(dividend) - Math.imul(lowHalf(quotient), divisor)) | 0;
  const step = remainder === 0 ? 0 : correction(rounding, quotient, remainder, divisor);
  if (step === 0) return [makeInteger(quotient), remainder];
  return [makeInteger(quotient + toBigInt(step)), remainder - step * divisor];
}

function divideBignums(dividend: bigint, divisor: bigint, rounding: Rounding): Division<Integer> {
  const quotient = dividend / divisor;
  const remainder = dividend - quotient * divisor;
  const step = remainder === 0n ? 0 : bignumCorrection(rounding, quotient, remainder, divisor);
  if (step === 0) return [makeInteger(quotient), makeInteger(remainder)];
  return [makeInteger(quotient + toBigInt(step)), makeInteger(step > 0 ? remainder - divisor : remainder + divisor)];
}

/** The quotient comes from a division of floats, so that 1.0 divided by 0.1 is 10, as it is for `/`. */
function divideFloats(a: Real, b: Real, rounding: Rounding): Division<Float> {
  const format = widerFormat(a, b);
  const dividend = floatValue(a, format);
  const divisor = floatValue(b, format);
  const quotient =
    Math.trunc(assertFinite(floatResult(dividend / divisor, format, rounding, a, b), rounding).value) + 0;
  const product = quotient === 0 ? 0 : quotient * divisor;
  const remainder = dividend - (format === doubleFormat ? product : Math.fround(product));
  const step = remainder === 0 ? 0 : correction(rounding, quotient, remainder, divisor);
  return [
    integerOfWhole(quotient + step),
    floatResult(step === 0 ? remainder : remainder - step * divisor, format, rounding, a, b),
  ];
}

function divideIntegers(a: Integer, b: Integer, rounding: Rounding): Division<Integer> {
  if (typeof b === "number") {
    if (typeof a === "number") return divideFixnums(a, b, rounding);
    if ((b | 0) === b) return divideByHalf(a, b, rounding);
  }
  return divideBignums(toBigInt(a), toBigInt(b), rounding);
}

function divideRationals(a: Rational, b: Rational, rounding: Rounding): Division {
  const denominator = denominatorOf(a);
  if (typeof b === "object") {
    const [quotient] = divideBignums(numeratorOf(a) * b.denominator, denominator * b.numerator, rounding);
    return [quotient, subtractReals(a, multiplyReals(quotient, b))];
  }
  // Taking an integer from a ratio leaves it in lowest terms.
  const [quotient, remainder] = divideBignums(
    numeratorOf(a),
    b === 1 ? denominator : denominator * toBigInt(b),
    rounding,
  );
  return [quotient, fromLowestTerms(toBigInt(remainder), denominator)];
}

export function divideRounding(a: Real, b: Real, rounding: Rounding): Division {
  if (isInteger(a) && isInteger(b) && b !== 0) return divideIntegers(a, b, rounding);
  if (signOf(b) === 0) throw arithmeticError("division-by-zero", rounding, a, b);
  return isRational(a) && isRational(b) ? divideRationals(a, b, rounding) : divideFloats(a, b, rounding);
}

/** The remainder alone, which for bignums saves the multiplication that goes with the quotient. */
export function remainderRounding(a: Real, b: Real, rounding: "floor" | "truncate"): Real {
  if (typeof a === "number" && typeof b === "number" && b !== 0) {
    const remainder = a % b;
    return rounding === "floor" && remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder + 0;
  }
  if (!(isInteger(a) && isInteger(b)) || b === 0) return divideRounding(a, b, rounding)[1];
  const divisor = toBigInt(b);
  const remainder = toBigInt(a) % divisor;
  return makeInteger(
    rounding === "floor" && remainder !== 0n && remainder < 0n !== divisor < 0n ? remainder + divisor : remainder,
  );
}
