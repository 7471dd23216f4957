// Intervals of integers, and what arithmetic makes of them.

import type { Integer } from "@situ-lisp/reader";
import { mostNegativeFixnum } from "@situ-lisp/reader/internal";

/** Inclusive. A bound may be infinite, and the range is empty if `low` is above `high`. */
export interface Range {
  readonly low: Integer;
  readonly high: Integer;
}

/** Bounds are given up beyond this, so that no program can make inference compute with huge integers. */
const widestBits = 1024;
const largestBound = 1n << BigInt(widestBits);

function isInfinite(bound: Integer): boolean {
  return bound === Infinity || bound === -Infinity;
}

/** Bounds are compared with `===`, so one that is a fixnum must be a number. */
function canonical(bound: Integer): Integer {
  return bound >= mostNegativeFixnum && bound <= Number.MAX_SAFE_INTEGER ? Number(bound) : bound;
}

export function lesser(a: Integer, b: Integer): Integer {
  return b < a ? b : a;
}

export function greater(a: Integer, b: Integer): Integer {
  return b > a ? b : a;
}

export function range(low: Integer, high: Integer): Range {
  return {
    low: low < -largestBound ? -Infinity : canonical(lesser(low, largestBound)),
    high: high > largestBound ? Infinity : canonical(greater(high, -largestBound)),
  };
}

/** The integers that fit in a number of bits. */
export function bitRange(bits: number, signed: boolean): Range {
  const limit = 1n << BigInt(signed ? bits - 1 : bits);
  return range(signed ? canonical(-limit) : 0, canonical(limit - 1n));
}

export function isWithin(inner: Range, outer: Range): boolean {
  return inner.low >= outer.low && inner.high <= outer.high;
}

export function isBounded({ low, high }: Range): boolean {
  return !isInfinite(low) && !isInfinite(high);
}

function sign(bound: Integer): number {
  return Math.sign(Number(bound));
}

export function plus(a: Integer, b: Integer): Integer {
  if (isInfinite(a) || isInfinite(b)) return isInfinite(a) ? a : b;
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return canonical(BigInt(a) + BigInt(b));
}

function times(a: Integer, b: Integer): Integer {
  if (a === 0 || b === 0) return 0;
  return isInfinite(a) || isInfinite(b) ? sign(a) * sign(b) * Infinity : canonical(BigInt(a) * BigInt(b));
}

function shift(bound: Integer, count: Integer): Integer {
  if (bound === 0 || isInfinite(bound)) return bound;
  if (count > widestBits) return sign(bound) * Infinity;
  return canonical(BigInt(bound) << BigInt(greater(count, -2 * widestBits)));
}

/** For an operation whose extremes lie where its operands have theirs. */
function corners(operation: (a: Integer, b: Integer) => Integer, a: Range, b: Range): Range {
  const results = [a.low, a.high].flatMap((bound: Integer) => [operation(bound, b.low), operation(bound, b.high)]);
  return range(results.reduce(lesser), results.reduce(greater));
}

function opposite(bound: Integer): Integer {
  return typeof bound === "number" && bound !== mostNegativeFixnum ? 0 - bound : canonical(-BigInt(bound));
}

export function negation({ low, high }: Range): Range {
  return { low: opposite(high), high: opposite(low) };
}

export function sum(a: Range, b: Range): Range {
  return range(plus(a.low, b.low), plus(a.high, b.high));
}

export function difference(a: Range, b: Range): Range {
  return sum(a, negation(b));
}

export function product(a: Range, b: Range): Range {
  return corners(times, a, b);
}

/** To the left for a positive count, as `ash` does. */
export function shifted(value: Range, count: Range): Range {
  return corners(shift, value, count);
}

/** The most bits that an integer of the range has besides its sign. */
export function bitsOf(integers: Range): number {
  if (!isBounded(integers)) return Infinity;
  const magnitude = greater(integers.high, ~BigInt(integers.low));
  return magnitude <= 0 ? 0 : BigInt(magnitude).toString(2).length;
}

/** What a bitwise operation may give, if it gives no negative result for operands that are not negative. */
export function bitwise(a: Range, b: Range): Range {
  const bits = Math.max(bitsOf(a), bitsOf(b));
  const signed = a.low < 0 || b.low < 0;
  if (bits === Infinity) return { low: signed ? -Infinity : 0, high: Infinity };
  return bitRange(signed ? bits + 1 : bits, signed);
}
