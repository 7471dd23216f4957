// What the translator knows about a register. A register that is known to hold a float holds it unboxed.
import {
  ArrayHeader,
  Character,
  Cons,
  DoubleFloat,
  doubleElements,
  type ElementType,
  generalElements,
  holdsCharacters,
  SimpleVector,
  SingleFloat,
  singleElements,
  type Value,
} from "@situ-lisp/reader/internal";
import type { CheckedType, SimpleTypeName } from "../../bytecode/checked-types.ts";

export interface IntegerType {
  readonly kind: "integer";
  /** Inclusive. A bound beyond the fixnums is infinite. */
  readonly lowest: number;
  readonly highest: number;
}

export type StaticType =
  | { readonly kind: "any" | SimpleTypeName }
  | IntegerType
  | { readonly kind: "array"; readonly elements: ElementType; readonly rank: number | undefined };

export const anyType: StaticType = { kind: "any" };
export const doubleType: StaticType = { kind: "double-float" };
export const singleType: StaticType = { kind: "single-float" };
export const consType: StaticType = { kind: "cons" };
export const characterType: StaticType = { kind: "character" };
export const functionType: StaticType = { kind: "function" };

export const largestFixnum: number = Number.MAX_SAFE_INTEGER;

export function integerType(lowest: number, highest: number): IntegerType {
  // Written so that a NaN, from arithmetic on infinite bounds, is no bound.
  return {
    kind: "integer",
    lowest: lowest >= -largestFixnum ? Math.min(lowest, largestFixnum) : -Infinity,
    highest: highest <= largestFixnum ? Math.max(highest, -largestFixnum) : Infinity,
  };
}

export const allIntegers: IntegerType = integerType(-Infinity, Infinity);

export function isWithin(type: StaticType, lowest: number, highest: number): boolean {
  return type.kind === "integer" && type.lowest >= lowest && type.highest <= highest;
}

export function isUnboxed({ kind }: StaticType): boolean {
  return kind === "double-float" || kind === "single-float";
}

/** The field in which a simple vector keeps elements of a type other than characters. */
export function storageField(elements: ElementType): "items" | "floats" | "integers" {
  if (elements === generalElements) return "items";
  return elements === doubleElements || elements === singleElements ? "floats" : "integers";
}

export function typeOfConstant(value: Value): StaticType {
  if (typeof value === "number" || typeof value === "bigint") return integerType(Number(value), Number(value));
  if (value instanceof DoubleFloat) return doubleType;
  if (value instanceof SingleFloat) return singleType;
  return value instanceof Character ? characterType : value instanceof Cons ? consType : anyType;
}

/** The part of an object's type that makes a loop over it quicker. */
export function typeOfObject(value: Value | undefined): StaticType {
  if (typeof value === "number" || typeof value === "bigint") return allIntegers;
  if (value instanceof DoubleFloat) return doubleType;
  if (value instanceof SingleFloat) return singleType;
  const isSimple = value instanceof SimpleVector || (value instanceof ArrayHeader && value.isSimple);
  return isSimple && !holdsCharacters(value.elementType)
    ? { kind: "array", elements: value.elementType, rank: value.rank }
    : anyType;
}

/** What is known of a value of type `known` once it has passed a check. */
export function narrow(known: StaticType, checked: CheckedType): StaticType {
  if (checked.kind !== "integer") return checked;
  const { lowest, highest } = known.kind === "integer" ? known : integerType(-Infinity, Infinity);
  return integerType(Math.max(lowest, Number(checked.lowest)), Math.min(highest, Number(checked.highest)));
}

export function isSubtype(a: StaticType, b: StaticType): boolean {
  if (a === b || b.kind === "any" || (a.kind === "cons" && b.kind === "list")) return true;
  if (b.kind === "integer") return isWithin(a, b.lowest, b.highest);
  if (b.kind === "array") return a.kind === "array" && a.elements === b.elements && a.rank === (b.rank ?? a.rank);
  return a.kind === b.kind;
}

export function join(a: StaticType, b: StaticType): StaticType {
  if (isSubtype(b, a)) return a;
  if (isSubtype(a, b)) return b;
  if (a.kind !== "integer" || b.kind !== "integer") return anyType;
  return integerType(Math.min(a.lowest, b.lowest), Math.max(a.highest, b.highest));
}

const lowSteps: readonly number[] = [0, -(2 ** 31), -largestFixnum];
const highSteps: readonly number[] = [2 ** 31 - 1, 2 ** 32 - 1, largestFixnum];

/** A join for the head of a loop. A range that grows does so in a few big steps, so that inference ends soon. */
export function widen(before: StaticType, after: StaticType): StaticType {
  const joined = join(before, after);
  if (joined === before || joined.kind !== "integer" || before.kind !== "integer") return joined;
  const { lowest, highest } = joined;
  return integerType(
    lowest < before.lowest ? (lowSteps.find((step: number) => step <= lowest) ?? -Infinity) : lowest,
    highest > before.highest ? (highSteps.find((step: number) => step >= highest) ?? Infinity) : highest,
  );
}
