// The four operations, and the other functions whose results are exact for exact arguments.
import { type Integer, isFloat, isInteger, lisp, makeInteger, type Value } from "@situ-lisp/reader";
import { Complex, typeError } from "@situ-lisp/reader/internal";
import {
  add,
  asNumber,
  asRational,
  asReal,
  compareReals,
  complexOf,
  denominatorOf,
  divide,
  divideRounding,
  imaginaryPart,
  integerGcd,
  integerSquareRoot,
  multiply,
  negate,
  negateInteger,
  negateReal,
  numeratorOf,
  realPart,
  signOf,
  subtract,
} from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineAssociative, defineFoldTransform, fold } from "./variadic.ts";

export const arithmetic = new Section();

defineAssociative(arithmetic, "+", "&rest numbers", 0, asNumber, add);
defineAssociative(arithmetic, "*", "&rest numbers", 1, asNumber, multiply);

arithmetic.defineFunction("-", "number &rest subtrahends", (_, number, subtrahends) => {
  return subtrahends.length === 0 ? negate(number) : fold(subtract, number, subtrahends);
});
arithmetic.defineFunction("/", "number &rest divisors", (_, number, divisors) => {
  return divisors.length === 0 ? divide(1, number) : fold(divide, number, divisors);
});
defineFoldTransform(arithmetic, "-");
defineFoldTransform(arithmetic, "/");

arithmetic.defineFunction("1+", "number", (_, number) => add(number, 1));
arithmetic.defineFunction("1-", "number", (_, number) => subtract(number, 1));

function absoluteInteger(integer: Integer): Integer {
  return signOf(integer) < 0 ? negateInteger(integer) : integer;
}

function greatestCommonDivisor(a: Value, b: Value): Integer {
  return a === 0 ? absoluteInteger(asInteger(b)) : integerGcd(asInteger(a), asInteger(b));
}

function leastCommonMultiple(first: Value, second: Value): Value {
  const a = absoluteInteger(asInteger(first));
  const b = absoluteInteger(asInteger(second));
  if (a === 1 || b === 1) return a === 1 ? b : a;
  if (a === 0 || b === 0) return 0;
  // The smaller one is the quicker to divide.
  const isInOrder = compareReals(a, b) < 0;
  return multiply(divideRounding(isInOrder ? a : b, integerGcd(a, b), "truncate")[0], isInOrder ? b : a);
}

arithmetic.defineFunction("gcd", "&rest integers", (_, integers) => fold(greatestCommonDivisor, 0, integers));
arithmetic.defineFunction("lcm", "&rest integers", (_, integers) => fold(leastCommonMultiple, 1, integers));

arithmetic.defineFunction("isqrt", "natural", (_, natural) => {
  if (isInteger(natural) && natural >= 0) return integerSquareRoot(natural);
  throw typeError(natural, lisp`(integer 0 *)`);
});

arithmetic.defineFunction("numerator", "rational", (_, rational) => makeInteger(numeratorOf(asRational(rational))));
arithmetic.defineFunction("denominator", "rational", (_, rational) => makeInteger(denominatorOf(asRational(rational))));

arithmetic.defineFunction("complex", "realpart &optional imagpart", (_, real, imaginary = 0) => {
  return complexOf(asReal(real), asReal(imaginary));
});
arithmetic.defineFunction("realpart", "number", (_, number) => realPart(asNumber(number)));
arithmetic.defineFunction("imagpart", "number", (_, number) => {
  return isFloat(number) ? multiply(0, number) : imaginaryPart(asNumber(number));
});
arithmetic.defineFunction("conjugate", "number", (_, number) => {
  return number instanceof Complex ? new Complex(number.real, negateReal(number.imaginary)) : asNumber(number);
});
