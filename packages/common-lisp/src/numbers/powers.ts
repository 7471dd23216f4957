// Exponentials and logarithms.
import type { Environment } from "@situ-lisp/expander";
import {
  type Integer,
  isFloat,
  isInteger,
  type LispNumber,
  lisp,
  makeInteger,
  type Rational,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import {
  approximate,
  bitLength,
  Complex,
  doubleFormat,
  foreseeInteger,
  isRational,
  makeComplex,
  Ratio,
  roundQuotient,
  toBigInt,
} from "@situ-lisp/reader/internal";
import {
  arithmeticError,
  asNumber,
  denominatorOf,
  divide,
  floatFormatOf,
  floatPower,
  floatResult,
  fromLowestTerms,
  hasMinusSign,
  integerLength,
  isOddInteger,
  isZero,
  multiply,
  negateInteger,
  numeratorOf,
  poleResult,
  realPart,
  shiftInteger,
  signOf,
  toFloat,
  widerFormat,
} from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { complexResult, toDouble, toPoint } from "./approximation.ts";
import * as plane from "./complex-plane.ts";

export const powers = new Section();

function exponential(number: LispNumber): LispNumber {
  const format = floatFormatOf(number);
  if (number instanceof Complex) return complexResult(plane.exp(toPoint(number)), format, "exp", number);
  return floatResult(Math.exp(toDouble(number)), format, "exp", number);
}

/** The logarithm of the magnitude of a rational, which may be far outside the range of floats, or very near 1. */
function rationalLogarithm(rational: Rational): number {
  if (typeof rational === "number") return Math.log(Math.abs(rational));
  const numerator = BigInt(signOf(rational)) * numeratorOf(rational);
  const denominator = denominatorOf(rational);
  const power = bitLength(numerator) - bitLength(denominator);
  if (Math.abs(power) <= 1) return Math.log1p(roundQuotient(numerator - denominator, denominator, doubleFormat));
  const [above, below] =
    power > 0 ? [numerator, denominator << BigInt(power)] : [numerator << BigInt(-power), denominator];
  return Math.log(roundQuotient(above, below, doubleFormat)) + power * Math.LN2;
}

function logarithm(number: LispNumber): plane.Point {
  if (isRational(number)) return { x: rationalLogarithm(number), y: signOf(number) < 0 ? Math.PI : 0 };
  return plane.log(toPoint(number));
}

function hasRealLogarithm(number: LispNumber): boolean {
  return !(number instanceof Complex) && signOf(number) >= 0;
}

/** A quotient of logarithms can miss a whole number by a little, which `floor` then makes into a lot. */
function snapToPower(quotient: number, number: LispNumber, base: LispNumber): number {
  const whole = Math.round(quotient);
  if (whole === quotient || Math.abs(quotient - whole) > 1e-9) return quotient;
  const value = approximate(realPart(number), doubleFormat);
  return value > 0 && value < Infinity && floatPower(approximate(realPart(base), doubleFormat), whole) === value
    ? whole
    : quotient;
}

function logarithmToBase(number: LispNumber, base: LispNumber): LispNumber {
  const format = widerFormat(number, base);
  if (isZero(base)) return toFloat(0, format);
  const above = logarithm(number);
  const below = logarithm(base);
  if (isZero(number) || (below.x === 0 && below.y === 0))
    throw arithmeticError("division-by-zero", "log", number, base);
  if (hasRealLogarithm(number) && hasRealLogarithm(base)) {
    return floatResult(snapToPower(above.x / below.x, number, base), format, "log", number, base);
  }
  const scale = below.x ** 2 + below.y ** 2;
  const x = (above.x * below.x + above.y * below.y) / scale;
  const y = (above.y * below.x - above.x * below.y) / scale;
  return complexResult({ x, y }, format, "log", number, base);
}

powers.defineFunction("log", "number &optional base", (_, argument, base) => {
  const number = asNumber(argument);
  if (base !== undefined) return logarithmToBase(number, asNumber(base));
  if (isFloat(number) && number.value === 0) return poleResult(-Infinity, floatFormatOf(number), "log", number);
  if (isFloat(number) && !(number.value < Infinity)) return number;
  if (isZero(number)) throw arithmeticError("division-by-zero", "log", number);
  const result = logarithm(number);
  const format = floatFormatOf(number);
  return hasRealLogarithm(number)
    ? floatResult(result.x, format, "log", number)
    : complexResult(result, format, "log", number);
});

function repeatedProduct(base: LispNumber, power: Integer): LispNumber {
  let product: LispNumber | undefined;
  let square = base;
  for (let remaining = power; ; square = multiply(square, square)) {
    if (isOddInteger(remaining)) product = product === undefined ? square : multiply(product, square);
    remaining = shiftInteger(remaining, -1);
    if (remaining === 0) return product ?? 1;
  }
}

/** Nothing unless the base is a fixnum, the power is natural, and the result is a safe integer. */
function fixnumPower(base: Value, power: Value): number | undefined {
  if (typeof base !== "number" || typeof power !== "number" || power < 0 || power >= 53) return undefined;
  let product = 1;
  for (let bit = 31 - Math.clz32(power); bit >= 0; bit--) product *= (power >> bit) & 1 ? product * base : product;
  return Number.isSafeInteger(product) ? product : undefined;
}

/** 1, with the type of a number. */
function unit(number: LispNumber): LispNumber {
  if (isRational(realPart(number))) return 1;
  const one = toFloat(1, floatFormatOf(number));
  return number instanceof Complex ? makeComplex(one, 0) : one;
}

function integerPower(base: LispNumber, power: Integer): LispNumber {
  if (power === 0) return unit(base);
  if (isFloat(base)) {
    const magnitude = Math.abs(base.value) === 1 ? 1 : floatPower(Math.abs(base.value), Number(power));
    const negative = hasMinusSign(base.value) && isOddInteger(power);
    const result = power < 0 && base.value === 0 ? poleResult : floatResult;
    return result(negative ? -magnitude : magnitude, floatFormatOf(base), "expt", base, power);
  }
  if (power < 0 && isZero(base)) throw arithmeticError("division-by-zero", "expt", base, power);
  if (power < 0 && isInteger(base)) return divide(1, integerPower(base, negateInteger(power)));
  if (power < 0) return integerPower(divide(1, base), negateInteger(power));
  if (base === 0 || base === 1 || base === -1 || base instanceof Complex) return repeatedProduct(base, power);
  const small = fixnumPower(base, power);
  if (small !== undefined) return small;
  foreseeInteger((Math.max(integerLength(numeratorOf(base)), integerLength(denominatorOf(base))) - 1) * Number(power));
  if (typeof base === "number" && base > 0 && base < 2 ** 31 && (base & 1) === 0) {
    // The twos of the base become a shift.
    const twos = 31 - Math.clz32(base & -base);
    return shiftInteger(makeInteger(toBigInt(base >> twos) ** toBigInt(power)), asInteger(multiply(twos, power)));
  }
  return fromLowestTerms(
    numeratorOf(base) ** toBigInt(power),
    base instanceof Ratio ? base.denominator ** toBigInt(power) : 1n,
  );
}

function raise(base: LispNumber, power: LispNumber): LispNumber {
  if (isInteger(power)) return integerPower(base, power);
  if (isZero(base)) {
    const sign = signOf(realPart(power));
    if (sign > 0) return multiply(base, power instanceof Ratio ? toFloat(1, floatFormatOf(base)) : power);
    throw arithmeticError(sign < 0 ? "division-by-zero" : "floating-point-invalid-operation", "expt", base, power);
  }
  const format = widerFormat(base, power);
  const exponent = toPoint(power);
  const { x, y } = logarithm(base);
  const onRealLine = !(base instanceof Complex || power instanceof Complex);
  if (onRealLine && (y === 0 || (isFloat(power) && Number.isInteger(power.value)))) {
    const value = approximate(base, doubleFormat);
    const inRange = value !== 0 && Number.isFinite(value);
    const result = inRange ? floatPower(value, exponent.x) : signOf(base) ** exponent.x * Math.exp(x * exponent.x);
    return floatResult(result, format, "expt", base, power);
  }
  const product = { x: x * exponent.x - y * exponent.y, y: x * exponent.y + y * exponent.x };
  return complexResult(plane.exp(product), format, "expt", base, power);
}

powers.defineFunction("exp", "number", (_, number) => exponential(asNumber(number)));
powers.defineFunction(
  "expt",
  "base power",
  (_, base, power) => fixnumPower(base, power) ?? raise(asNumber(base), asNumber(power)),
);

// Underflow is gradual, and ends in zero, as in SBCL. In safe code, a power that vanishes is an error (CLHS 12.1.4.3).

function isSafeCode(environment: Environment): boolean {
  return environment.quality(symbol("safety")) === 3;
}

function refuseUnderflow(result: LispNumber, operation: string, a: Value, b?: Value): LispNumber {
  if (isZero(result) && !isZero(asNumber(a))) throw arithmeticError("floating-point-underflow", operation, a, b);
  return result;
}

powers.defineFunction("%safe-exp", "number", (_, number) =>
  refuseUnderflow(exponential(asNumber(number)), "exp", number),
);
powers.defineFunction("%safe-expt", "base power", (_, base, power) => {
  return refuseUnderflow(raise(asNumber(base), asNumber(power)), "expt", base, power);
});

powers.defineTransform("exp", "number", ({ environment }, number) => {
  return isSafeCode(environment) ? lisp`(%safe-exp ${number})` : undefined;
});
powers.defineTransform("expt", "base power", ({ environment }, base, power) => {
  if (isSafeCode(environment)) return lisp`(%safe-expt ${base} ${power})`;
  return power === 2 ? lisp`(* ${base} ${base})` : undefined;
});
