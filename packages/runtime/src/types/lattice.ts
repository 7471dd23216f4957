// The types that the runtime itself knows: those that `check` tests, that the interpreter sees in a profile and that the
// JavaScript tier infers. A type is a set of values, and says nothing of how they are represented.
//
// It is a set of kinds, narrowed by a range if integers are among them, and by element types and a rank if arrays are.
// The fields that do not apply are empty, so that a join is field by field.
import { NIL, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  Character,
  Cons,
  DoubleFloat,
  type ElementType,
  elementTypes,
  holdsCharacters,
  LispArray,
  LispSymbol,
  mostNegativeFixnum,
  SingleFloat,
} from "@situ-lisp/reader/internal";
import { bitRange, greater, isWithin, lesser, type Range } from "./ranges.ts";

export const kinds = {
  integer: 1,
  single: 2,
  double: 4,
  character: 8,
  null: 16,
  /** But for NIL. */
  symbol: 32,
  cons: 64,
  function: 128,
  simpleArray: 256,
  /** Adjustable, displaced or with a fill pointer. */
  complexArray: 512,
  other: 1024,
} as const;

const arrayKinds = kinds.simpleArray | kinds.complexArray;
const allKinds = 2 * kinds.other - 1;

export interface Type extends Range {
  /** A set of `kinds`. */
  readonly kinds: number;
  /** A set of bits, one for each of `elementTypes`. */
  readonly elements: number;
  /** Undefined for any rank. */
  readonly rank: number | undefined;
}

const elementBits = new Map(elementTypes.map((each: ElementType, index: number) => [each, 1 << index]));
const allElements = (1 << elementTypes.length) - 1;
const allIntegers: Range = { low: -Infinity, high: Infinity };

function makeType(wanted: number, { low, high }: Range, elements: number, rank: number | undefined): Type {
  const integers = (wanted & kinds.integer) !== 0 && low <= high;
  const arrays = (wanted & arrayKinds) !== 0 && elements !== 0;
  return {
    kinds: wanted & ~(integers ? 0 : kinds.integer) & ~(arrays ? 0 : arrayKinds),
    low: integers ? low : Infinity,
    high: integers ? high : -Infinity,
    elements: arrays ? elements : 0,
    rank: arrays ? rank : undefined,
  };
}

/** All the values of some kinds. */
export function typeOfKinds(wanted: number): Type {
  return makeType(wanted, allIntegers, allElements, undefined);
}

export function integersIn(integers: Range): Type {
  return makeType(kinds.integer, integers, 0, undefined);
}

export function arraysOf(elements: readonly ElementType[], rank: number | undefined, simple: boolean = true): Type {
  const bits = elements.reduce((set: number, each: ElementType) => set | (elementBits.get(each) ?? 0), 0);
  return makeType(simple ? kinds.simpleArray : arrayKinds, allIntegers, bits, rank);
}

export const noType: Type = typeOfKinds(0);
export const anyType: Type = typeOfKinds(allKinds);
export const integerType: Type = typeOfKinds(kinds.integer);
export const singleType: Type = typeOfKinds(kinds.single);
export const doubleType: Type = typeOfKinds(kinds.double);
export const floatType: Type = typeOfKinds(kinds.single | kinds.double);
export const characterType: Type = typeOfKinds(kinds.character);
export const nullType: Type = typeOfKinds(kinds.null);
export const trueType: Type = typeOfKinds(kinds.symbol);
export const symbolType: Type = typeOfKinds(kinds.null | kinds.symbol);
export const consType: Type = typeOfKinds(kinds.cons);
export const listType: Type = typeOfKinds(kinds.null | kinds.cons);
export const functionType: Type = typeOfKinds(kinds.function);
export const simpleStringType: Type = arraysOf(elementTypes.filter(holdsCharacters), 1);
export const stringType: Type = arraysOf(elementTypes.filter(holdsCharacters), 1, false);
export const fixnumType: Type = integersIn({ low: mostNegativeFixnum, high: Number.MAX_SAFE_INTEGER });
export const signed32: Type = integersIn(bitRange(32, true));
export const unsigned32: Type = integersIn(bitRange(32, false));
export const signed64: Type = integersIn(bitRange(64, true));
export const unsigned64: Type = integersIn(bitRange(64, false));

function hasArrays(type: Type): boolean {
  return type.elements !== 0;
}

export function join(a: Type, b: Type): Type {
  if (isSubtype(b, a)) return a;
  const rank = !hasArrays(a) ? b.rank : !hasArrays(b) || a.rank === b.rank ? a.rank : undefined;
  const integers = { low: lesser(a.low, b.low), high: greater(a.high, b.high) };
  return makeType(a.kinds | b.kinds, integers, a.elements | b.elements, rank);
}

export function meet(a: Type, b: Type): Type {
  const rank = a.rank ?? b.rank;
  const integers = { low: greater(a.low, b.low), high: lesser(a.high, b.high) };
  return makeType(a.kinds & b.kinds, integers, (b.rank ?? rank) === rank ? a.elements & b.elements : 0, rank);
}

export function isSubtype(a: Type, b: Type): boolean {
  if ((a.kinds & ~b.kinds) !== 0 || !isWithin(a, b)) return false;
  return !hasArrays(a) || ((a.elements & ~b.elements) === 0 && (b.rank ?? a.rank) === a.rank);
}

export function overlap(a: Type, b: Type): boolean {
  return (a.kinds & b.kinds) !== 0 && meet(a, b).kinds !== 0;
}

/** The bounds that matter to a choice of representation, outwards from zero. */
const lowSteps = [0, signed32.low, fixnumType.low, signed64.low];
const highSteps = [0, signed32.high, unsigned32.high, fixnumType.high, signed64.high, unsigned64.high];

/** A join for the head of a loop. A range that grows does so in a few big steps, so that inference ends soon. */
export function widen(before: Type, after: Type): Type {
  const joined = join(before, after);
  if (joined === before || (before.kinds & kinds.integer) === 0) return joined;
  const { low, high } = joined;
  const integers = {
    low: low < before.low ? (lowSteps.find((step) => step <= low) ?? -Infinity) : low,
    high: high > before.high ? (highSteps.find((step) => step >= high) ?? Infinity) : high,
  };
  return makeType(joined.kinds, integers, joined.elements, joined.rank);
}

export function elementTypesOf({ elements }: Type): ElementType[] {
  return elementTypes.filter((_, index: number) => (elements & (1 << index)) !== 0);
}

export function kindOf(value: Value): number {
  if (typeof value !== "object") return typeof value === "function" ? kinds.function : kinds.integer;
  if (value instanceof Cons) return kinds.cons;
  if (value instanceof LispSymbol) return value === NIL ? kinds.null : kinds.symbol;
  if (value instanceof Character) return kinds.character;
  if (value instanceof DoubleFloat) return kinds.double;
  if (value instanceof SingleFloat) return kinds.single;
  if (!(value instanceof LispArray)) return kinds.other;
  return value instanceof ArrayHeader && !value.isSimple ? kinds.complexArray : kinds.simpleArray;
}

/** The least type that has a value. */
export function typeOfValue(value: Value): Type {
  if (typeof value === "number" || typeof value === "bigint") return integersIn({ low: value, high: value });
  if (!(value instanceof LispArray)) return typeOfKinds(kindOf(value));
  return makeType(kindOf(value), allIntegers, elementBits.get(value.elementType) ?? 0, value.rank);
}

export function hasType(value: Value, type: Type): boolean {
  if (typeof value === "number") return value >= type.low && value <= type.high;
  // To compare a bignum with an infinity is a call into the engine.
  if (typeof value === "bigint")
    return (type.low === -Infinity || value >= type.low) && (type.high === Infinity || value <= type.high);
  const kind = kindOf(value);
  if ((kind & type.kinds) === 0) return false;
  if ((kind & arrayKinds) === 0 || !(value instanceof LispArray)) return true;
  return ((elementBits.get(value.elementType) ?? 0) & type.elements) !== 0 && (type.rank ?? value.rank) === value.rank;
}

/** Such as `0..255`, `double|null` or `simpleArray(unsigned-byte 8, rank 1)`. */
export function showType(type: Type): string {
  if (isSubtype(anyType, type)) return "any";
  const bound = (value: Range["low"]): string => (value === Infinity || value === -Infinity ? "*" : `${value}`);
  const elements =
    type.elements === allElements
      ? "*"
      : elementTypesOf(type)
          .map(({ name }) => name)
          .join("|");
  const shown = Object.entries(kinds).flatMap(([name, kind]): string[] => {
    if ((type.kinds & kind) === 0) return [];
    if (kind === kinds.integer) return [`${bound(type.low)}..${bound(type.high)}`];
    return [(kind & arrayKinds) === 0 ? name : `${name}(${elements}, rank ${type.rank ?? "*"})`];
  });
  return shown.join("|") || "none";
}
