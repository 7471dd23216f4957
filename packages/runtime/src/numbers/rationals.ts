// Exact arithmetic. Common factors are taken out of the operands, which are smaller than the result would be
// (Knuth, The Art of Computer Programming, 4.5.1).
import { makeInteger, type Rational } from "@situ-lisp/reader";
import { admitBignum, Ratio, toBigInt } from "@situ-lisp/reader/internal";
import { bignumGcd } from "./common-divisors.ts";

export function numeratorOf(rational: Rational): bigint {
  return typeof rational === "object" ? rational.numerator : toBigInt(rational);
}

export function denominatorOf(rational: Rational): bigint {
  return typeof rational === "object" ? rational.denominator : 1n;
}

/** The parts have no common factor, and the denominator is not zero. */
export function fromLowestTerms(numerator: bigint, denominator: bigint): Rational {
  if (denominator < 0n) return fromLowestTerms(-numerator, -denominator);
  return denominator === 1n ? makeInteger(numerator) : new Ratio(admitBignum(numerator), admitBignum(denominator));
}

function times(a: bigint, b: bigint): bigint {
  return a === 1n ? b : b === 1n ? a : a * b;
}

function without(factor: bigint, value: bigint): bigint {
  return factor === 1n ? value : value / factor;
}

/** a/b + c/d, where both are in lowest terms. */
export function addFractions(a: bigint, b: bigint, c: bigint, d: bigint): Rational {
  if (d === 1n) return b === 1n ? makeInteger(a + c) : new Ratio(admitBignum(a + times(c, b)), b);
  if (b === 1n) return new Ratio(admitBignum(times(a, d) + c), d);
  const common = bignumGcd(b, d);
  if (common === 1n) return fromLowestTerms(times(a, d) + times(c, b), b * d);
  const rest = b / common;
  const sum = a * (d / common) + c * rest;
  const factor = bignumGcd(sum, common);
  return fromLowestTerms(without(factor, sum), rest * without(factor, d));
}

/** a/b times c/d, where both are in lowest terms. */
export function multiplyFractions(a: bigint, b: bigint, c: bigint, d: bigint): Rational {
  const outer = bignumGcd(a, d);
  const inner = bignumGcd(b, c);
  return fromLowestTerms(times(without(outer, a), without(inner, c)), times(without(inner, b), without(outer, d)));
}
