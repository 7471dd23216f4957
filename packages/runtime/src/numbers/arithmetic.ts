// The four operations and comparison, on any values. Each tries integers first, and is small enough to be inlined.
// Then come two floats of one format, and only then the rules of contagion (CLHS 12.1.4, 12.1.5).

import {
  type Integer,
  isFloat,
  isInteger,
  type LispNumber,
  makeInteger,
  type Rational,
  type Real,
  type Value,
} from "@situ-lisp/reader";
import {
  Complex,
  DoubleFloat,
  doubleFormat,
  isRational,
  mostNegativeFixnum,
  Ratio,
  SingleFloat,
  singleFormat,
  toBigInt,
} from "@situ-lisp/reader/internal";
import { fixnumGcd } from "./common-divisors.ts";
import { addFloatComplexes, multiplyFloatComplexes, subtractFloatComplexes } from "./float-complexes.ts";
import { complexOf, exactRational, floatResult, floatValue, poleResult, widerFormat } from "./floats.ts";
import { arithmeticError, asNumber, asReal } from "./operands.ts";
import { addFractions, denominatorOf, fromLowestTerms, multiplyFractions, numeratorOf } from "./rationals.ts";

export function add(a: Value, b: Value): LispNumber {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (Number.isSafeInteger(sum)) return sum;
  }
  if (isInteger(a) && isInteger(b)) return makeInteger(toBigInt(a) + toBigInt(b));
  return addOthers(a, b);
}

export function subtract(a: Value, b: Value): LispNumber {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (Number.isSafeInteger(difference)) return difference;
  }
  if (isInteger(a) && isInteger(b)) return makeInteger(toBigInt(a) - toBigInt(b));
  return subtractOthers(a, b);
}

export function multiply(a: Value, b: Value): LispNumber {
  if (typeof a === "number" && typeof b === "number") {
    // Adding zero turns a negative zero into a plain one.
    const product = a * b + 0;
    if (Number.isSafeInteger(product)) return product;
  }
  if (isInteger(a) && isInteger(b)) return makeInteger(toBigInt(a) * toBigInt(b));
  return multiplyOthers(a, b);
}

export function divide(a: Value, b: Value): LispNumber {
  if (typeof a === "number" && typeof b === "number") {
    if (a % b === 0) return b === -1 ? negateInteger(a) : a / b + 0;
    if (b !== 0) return ratioOfFixnums(a, b);
  } else if (a === 1 && b instanceof Ratio) {
    return fromLowestTerms(b.denominator, b.numerator);
  } else if (a instanceof DoubleFloat && b instanceof DoubleFloat && b.value !== 0) {
    return floatResult(a.value / b.value, doubleFormat, "/", a, b);
  }
  if (isRational(a) && isRational(b)) return divideRationals(a, b);
  return divideNumbers(asNumber(a), asNumber(b));
}

function ratioOfFixnums(numerator: number, denominator: number): Ratio {
  const common = Math.sign(denominator) * fixnumGcd(numerator, denominator);
  return new Ratio(toBigInt(numerator / common), toBigInt(denominator / common));
}

export function negateInteger(a: Integer): Integer {
  return typeof a === "number" && a !== mostNegativeFixnum ? 0 - a : makeInteger(-toBigInt(a));
}

export function negate(a: Value): LispNumber {
  if (typeof a === "number") return negateInteger(a);
  const number = asNumber(a);
  return number instanceof Complex
    ? new Complex(negateReal(number.real), negateReal(number.imaginary))
    : negateReal(number);
}

export function numbersEqual(a: Value, b: Value): boolean {
  if (typeof a === "number" && typeof b === "number") return a === b;
  if (isInteger(a) && isInteger(b)) return a === b;
  if (isFloat(a) && isFloat(b)) return a.value === b.value;
  const x = asNumber(a);
  const y = asNumber(b);
  if (!(x instanceof Complex || y instanceof Complex)) return compareExactly(x, y) === 0;
  return compareExactly(realPart(x), realPart(y)) === 0 && compareExactly(imaginaryPart(x), imaginaryPart(y)) === 0;
}

/** Every comparison of the result with 0 is false if the two are unordered. */
function order(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : Number.NaN;
}

/** A bignum lies beyond every fixnum. Comparing the two kinds directly would be a call into the engine. */
function compareBignum(a: bigint, b: Integer): number {
  if (typeof b === "number") return a < 0n ? -1 : 1;
  return a < b ? -1 : a === b ? 0 : 1;
}

/** -1, 0 or 1, as `a` is below, equal to or above `b`, and NaN if either is. A float and a rational are compared exactly. */
export function compareReals(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === "bigint" && isInteger(b)) return compareBignum(a, b);
  if (typeof a === "number" && typeof b === "bigint") return 0 - compareBignum(b, a);
  if (isFloat(a) && (typeof b === "number" || isFloat(b))) return order(a.value, typeof b === "number" ? b : b.value);
  return compareExactly(asReal(a), asReal(b));
}

/** -1, 0 or 1, or NaN for a NaN. */
export function signOf(real: Real): number {
  if (typeof real === "number") return order(real, 0);
  if (typeof real === "bigint") return compareBignum(real, 0);
  return real instanceof Ratio ? compareBignum(real.numerator, 0) : order(real.value, 0);
}

export function isZero(number: LispNumber): boolean {
  if (typeof number !== "object") return number === 0;
  return number instanceof Complex ? isZero(number.real) && isZero(number.imaginary) : signOf(number) === 0;
}

export function realPart(number: LispNumber): Real {
  return number instanceof Complex ? number.real : number;
}

/** That of a real is the exact zero. */
export function imaginaryPart(number: LispNumber): Real {
  return number instanceof Complex ? number.imaginary : 0;
}

export function negateReal(a: Real): Real {
  if (isInteger(a)) return negateInteger(a);
  if (a instanceof Ratio) return new Ratio(-a.numerator, a.denominator);
  return a instanceof DoubleFloat ? new DoubleFloat(-a.value) : new SingleFloat(-a.value);
}

export function absoluteReal(a: Real): Real {
  if (a instanceof DoubleFloat) return new DoubleFloat(Math.abs(a.value));
  if (a instanceof SingleFloat) return new SingleFloat(Math.abs(a.value));
  return signOf(a) < 0 ? negateReal(a) : a;
}

function addReals(a: Real, b: Real): Real {
  if (isInteger(a) && isInteger(b)) return makeInteger(toBigInt(a) + toBigInt(b));
  if (isRational(a) && isRational(b))
    return addFractions(numeratorOf(a), denominatorOf(a), numeratorOf(b), denominatorOf(b));
  const format = widerFormat(a, b);
  return floatResult(floatValue(a, format) + floatValue(b, format), format, "+", a, b);
}

export function subtractReals(a: Real, b: Real): Real {
  if (isInteger(a) && isInteger(b)) return makeInteger(toBigInt(a) - toBigInt(b));
  if (isRational(a) && isRational(b))
    return addFractions(numeratorOf(a), denominatorOf(a), -numeratorOf(b), denominatorOf(b));
  const format = widerFormat(a, b);
  return floatResult(floatValue(a, format) - floatValue(b, format), format, "-", a, b);
}

export function multiplyReals(a: Real, b: Real): Real {
  if (isInteger(a) && isInteger(b)) return makeInteger(toBigInt(a) * toBigInt(b));
  if (isRational(a) && isRational(b))
    return multiplyFractions(numeratorOf(a), denominatorOf(a), numeratorOf(b), denominatorOf(b));
  const format = widerFormat(a, b);
  return floatResult(floatValue(a, format) * floatValue(b, format), format, "*", a, b);
}

function divideRationals(a: Rational, b: Rational): Rational {
  if (b === 0) throw arithmeticError("division-by-zero", "/", a, b);
  return multiplyFractions(numeratorOf(a), denominatorOf(a), denominatorOf(b), numeratorOf(b));
}

function divideReals(a: Real, b: Real): Real {
  if (isRational(a) && isRational(b)) return divideRationals(a, b);
  const format = widerFormat(a, b);
  const dividend = floatValue(a, format);
  const divisor = floatValue(b, format);
  if (divisor === 0 && dividend !== 0 && Number.isFinite(dividend))
    return poleResult(dividend / divisor, format, "/", a, b);
  return floatResult(dividend / divisor, format, "/", a, b);
}

function compareRationals(a: Rational, b: Rational): number {
  const left = typeof b === "object" ? numeratorOf(a) * b.denominator : numeratorOf(a);
  const right = typeof a === "object" ? numeratorOf(b) * a.denominator : numeratorOf(b);
  return left < right ? -1 : left > right ? 1 : 0;
}

function compareExactly(a: Real, b: Real): number {
  if (a instanceof Ratio || b instanceof Ratio) {
    if (isFloat(a) && !Number.isFinite(a.value)) return order(a.value, 0);
    if (isFloat(b) && !Number.isFinite(b.value)) return order(0, b.value);
    return compareRationals(exactRational(a), exactRational(b));
  }
  const x = typeof a === "object" ? a.value : a;
  const y = typeof b === "object" ? b.value : b;
  if (typeof x === "number" && typeof y === "number") return order(x, y);
  // JavaScript compares a number with a BigInt exactly.
  return x < y ? -1 : x > y ? 1 : x >= y ? 0 : Number.NaN;
}

function addOthers(a: Value, b: Value): LispNumber {
  if (a instanceof DoubleFloat && b instanceof DoubleFloat)
    return floatResult(a.value + b.value, doubleFormat, "+", a, b);
  if (a instanceof SingleFloat && b instanceof SingleFloat)
    return floatResult(a.value + b.value, singleFormat, "+", a, b);
  if (isRational(a) && isRational(b))
    return addFractions(numeratorOf(a), denominatorOf(a), numeratorOf(b), denominatorOf(b));
  const quick = a instanceof Complex && b instanceof Complex ? addFloatComplexes(a, b) : undefined;
  return quick ?? addNumbers(asNumber(a), asNumber(b));
}

function subtractOthers(a: Value, b: Value): LispNumber {
  if (a instanceof DoubleFloat && b instanceof DoubleFloat)
    return floatResult(a.value - b.value, doubleFormat, "-", a, b);
  if (a instanceof SingleFloat && b instanceof SingleFloat)
    return floatResult(a.value - b.value, singleFormat, "-", a, b);
  if (isRational(a) && isRational(b))
    return addFractions(numeratorOf(a), denominatorOf(a), -numeratorOf(b), denominatorOf(b));
  const quick = a instanceof Complex && b instanceof Complex ? subtractFloatComplexes(a, b) : undefined;
  return quick ?? subtractNumbers(asNumber(a), asNumber(b));
}

function multiplyOthers(a: Value, b: Value): LispNumber {
  if (a instanceof DoubleFloat && b instanceof DoubleFloat)
    return floatResult(a.value * b.value, doubleFormat, "*", a, b);
  if (a instanceof SingleFloat && b instanceof SingleFloat)
    return floatResult(a.value * b.value, singleFormat, "*", a, b);
  if (isRational(a) && isRational(b))
    return multiplyFractions(numeratorOf(a), denominatorOf(a), numeratorOf(b), denominatorOf(b));
  const quick = a instanceof Complex && b instanceof Complex ? multiplyFloatComplexes(a, b) : undefined;
  return quick ?? multiplyNumbers(asNumber(a), asNumber(b));
}

// A real operand is not first made a complex: its imaginary zero would change the signs of zeros in the result.

function addNumbers(a: LispNumber, b: LispNumber): LispNumber {
  if (!(a instanceof Complex))
    return b instanceof Complex ? complexOf(addReals(a, b.real), b.imaginary) : addReals(a, b);
  return complexOf(
    addReals(a.real, realPart(b)),
    b instanceof Complex ? addReals(a.imaginary, b.imaginary) : a.imaginary,
  );
}

function subtractNumbers(a: LispNumber, b: LispNumber): LispNumber {
  if (b instanceof Complex)
    return complexOf(subtractReals(realPart(a), b.real), subtractReals(imaginaryPart(a), b.imaginary));
  return a instanceof Complex ? complexOf(subtractReals(a.real, b), a.imaginary) : subtractReals(a, b);
}

function multiplyNumbers(a: LispNumber, b: LispNumber): LispNumber {
  if (!(a instanceof Complex)) return b instanceof Complex ? multiplyNumbers(b, a) : multiplyReals(a, b);
  if (!(b instanceof Complex)) return complexOf(multiplyReals(a.real, b), multiplyReals(a.imaginary, b));
  return complexOf(
    subtractReals(multiplyReals(a.real, b.real), multiplyReals(a.imaginary, b.imaginary)),
    addReals(multiplyReals(a.real, b.imaginary), multiplyReals(a.imaginary, b.real)),
  );
}

function divideNumbers(a: LispNumber, b: LispNumber): LispNumber {
  if (!(b instanceof Complex)) {
    if (!(a instanceof Complex)) return divideReals(a, b);
    if (isZero(b)) throw arithmeticError("division-by-zero", "/", a, b);
    return complexOf(divideReals(a.real, b), divideReals(a.imaginary, b));
  }
  if (isZero(b)) throw arithmeticError("division-by-zero", "/", a, b);
  // Smith's method: dividing through by the larger part of the divisor avoids its square, which could overflow.
  const real = realPart(a);
  const imaginary = imaginaryPart(a);
  const realIsLarger = compareExactly(absoluteReal(b.real), absoluteReal(b.imaginary)) > 0;
  const [larger, smaller] = realIsLarger ? [b.real, b.imaginary] : [b.imaginary, b.real];
  const ratio = divideReals(smaller, larger);
  const scale = addReals(larger, multiplyReals(smaller, ratio));
  const [x, y] = realIsLarger
    ? [addReals(real, multiplyReals(imaginary, ratio)), subtractReals(imaginary, multiplyReals(real, ratio))]
    : [addReals(multiplyReals(real, ratio), imaginary), subtractReals(multiplyReals(imaginary, ratio), real)];
  return complexOf(divideReals(x, scale), divideReals(y, scale));
}
