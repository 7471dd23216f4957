// Sets of reals and of characters, as intervals on a line of exact rationals.
import { isFloat, isInteger, type Real, type Value } from "@situ-lisp/reader";
import {
  approximate,
  Character,
  characterCodeLimit,
  DoubleFloat,
  doubleFormat,
  isReal,
  Ratio,
  SingleFloat,
  singleFormat,
} from "@situ-lisp/reader/internal";
import { compareReals } from "@situ-lisp/runtime/internal";
import { realKindOf } from "./real-types.ts";
import type { Bound, RealKind, Type } from "./type-tree.ts";

/** A place on the line just before or just after a rational. Each gap between objects has exactly one cut. */
interface Cut {
  readonly numerator: bigint;
  /** Zero for the two ends of the line. */
  readonly denominator: bigint;
  readonly after: boolean;
}

type Interval = readonly [start: Cut, end: Cut];

/** In order, none empty, and none touching another. */
type IntervalSet = readonly Interval[];

const lowestCut: Cut = { numerator: -1n, denominator: 0n, after: false };
const highestCut: Cut = { numerator: 1n, denominator: 0n, after: false };

function before(position: bigint | number): Cut {
  return { numerator: BigInt(position), denominator: 1n, after: false };
}

function compareCuts(a: Cut, b: Cut): number {
  const alike = a.denominator === b.denominator;
  const difference = alike ? a.numerator - b.numerator : a.numerator * b.denominator - b.numerator * a.denominator;
  return difference === 0n ? Number(a.after) - Number(b.after) : difference < 0n ? -1 : 1;
}

function unite(intervals: readonly Interval[]): IntervalSet {
  const united: [Cut, Cut][] = [];
  const inhabited = intervals.filter(([start, end]) => compareCuts(start, end) < 0);
  for (const [start, end] of inhabited.sort((a, b) => compareCuts(a[0], b[0]))) {
    const last = united.at(-1);
    if (last === undefined || compareCuts(last[1], start) < 0) united.push([start, end]);
    else if (compareCuts(last[1], end) < 0) last[1] = end;
  }
  return united;
}

function invert(set: IntervalSet): IntervalSet {
  const starts = [lowestCut, ...set.map(([, end]) => end)];
  return unite(starts.map((start: Cut, index: number) => [start, set[index]?.[0] ?? highestCut]));
}

/** One kind of object, laid out in order. */
export interface Line {
  readonly extent: Interval;
  /** Whether a type other than `and`, `or` and `not` could have objects of this kind. */
  touches(atom: Type): boolean;
  /** Where an object is, if it is of this kind. */
  place(object: Value): Interval | undefined;
  /** Where the objects of a type other than `member` are, if it has any of this kind. */
  span(atom: Type): Interval | undefined;
}

/** `cut` gives the gap just below a finite real, or with `after`, just above it. */
function realLine(kind: RealKind, extent: Interval, cut: (value: Real, after: boolean) => Cut): Line {
  const edge = (bound: Bound | undefined, upper: boolean): Cut => {
    if (bound === undefined) return extent[upper ? 1 : 0];
    return cut(bound.value, bound.exclusive !== upper);
  };
  return {
    extent,
    touches: (atom) =>
      atom.kind === "member"
        ? atom.objects.some((object: Value) => realKindOf(object) === kind)
        : atom.kind === "reals" && atom.kinds.includes(kind),
    place: (object) =>
      isReal(object) && realKindOf(object) === kind ? [cut(object, false), cut(object, true)] : undefined,
    span: (atom) =>
      atom.kind === "reals" && atom.kinds.includes(kind) ? [edge(atom.low, false), edge(atom.high, true)] : undefined,
  };
}

/** The exact value of a real as a fraction, whose denominator is zero for an infinity. */
function fraction(value: Real): [numerator: bigint, denominator: bigint] {
  if (isInteger(value)) return [BigInt(value), 1n];
  if (value instanceof Ratio) return [value.numerator, value.denominator];
  if (!Number.isFinite(value.value)) return [value.value < 0 ? -1n : 1n, 0n];
  let [scaled, denominator] = [value.value, 1n];
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  return [BigInt(scaled), denominator];
}

const integerLine = realLine("integer", [lowestCut, highestCut], (value, after) => {
  const [numerator, denominator] = fraction(value);
  if (denominator === 1n) return before(after ? numerator + 1n : numerator);
  if (denominator === 0n) return { numerator, denominator, after: false };
  return before(numerator / denominator + (numerator > 0n ? 1n : 0n));
});

/** No ratio is at an integer, so before and after one is the same gap. */
const ratioLine = realLine("ratio", [lowestCut, highestCut], (value, after) => {
  const [numerator, denominator] = fraction(value);
  return { numerator, denominator, after: after && denominator > 1n };
});

/** Floats are numbered in order, with -0.0 at -1 and 0.0 at 0. */
function floatLine(kind: "single-float" | "double-float"): Line {
  const single = kind === "single-float";
  const ordinal = (float: number): bigint => {
    const magnitude = Math.abs(float);
    const bits = single
      ? BigInt(new Uint32Array(Float32Array.of(magnitude).buffer)[0])
      : new BigUint64Array(Float64Array.of(magnitude).buffer)[0];
    return float < 0 || Object.is(float, -0) ? -1n - bits : bits;
  };
  const line = realLine(kind, [before(ordinal(-Infinity)), before(ordinal(Infinity) + 1n)], (value, after) => {
    const nearest = approximate(value, single ? singleFormat : doubleFormat);
    const error = compareReals(single ? new SingleFloat(nearest) : new DoubleFloat(nearest), value);
    // The two zeros are equal as bounds, so a cut never falls between them.
    if (error === 0 ? after : error < 0) return before(ordinal(nearest === 0 ? 0 : nearest) + 1n);
    return before(ordinal(nearest === 0 ? -0 : nearest));
  });
  return {
    ...line,
    place(object) {
      if (!isFloat(object) || realKindOf(object) !== kind) return undefined;
      return [before(ordinal(object.value)), before(ordinal(object.value) + 1n)];
    },
  };
}

const characterLine: Line = {
  extent: [before(0), before(characterCodeLimit)],
  touches: (atom) =>
    atom.kind === "member"
      ? atom.objects.some((object: Value) => object instanceof Character)
      : atom.kind === "characters",
  place: (object) => (object instanceof Character ? [before(object.code), before(object.code + 1)] : undefined),
  span: (atom) => (atom.kind === "characters" ? [before(atom.start), before(atom.end)] : undefined),
};

export const lines: readonly Line[] = [
  integerLine,
  characterLine,
  ratioLine,
  floatLine("single-float"),
  floatLine("double-float"),
];

function intervalsOf(type: Type, line: Line): IntervalSet {
  switch (type.kind) {
    case "or":
      return unite(type.types.flatMap((part: Type) => intervalsOf(part, line)));
    case "and":
      return invert(unite(type.types.flatMap((part: Type) => invert(intervalsOf(part, line)))));
    case "not":
      return invert(intervalsOf(type.type, line));
    case "member":
      return unite(type.objects.map(line.place).filter((interval) => interval !== undefined));
    default:
      return unite([line.span(type)].filter((interval) => interval !== undefined));
  }
}

/** Whether a type with no opaque parts has an object on a line. */
export function meetsLine(type: Type, line: Line): boolean {
  const [first, last] = line.extent;
  return intervalsOf(type, line).some(([start, end]) => compareCuts(start, last) < 0 && compareCuts(first, end) < 0);
}
