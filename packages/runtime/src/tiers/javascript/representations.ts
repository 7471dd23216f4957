// How a variable holds its value, and the code that reads it in some other way.
import { type Integer, isInteger, NIL, type Value } from "@situ-lisp/reader";
import { Character, DoubleFloat, SingleFloat } from "@situ-lisp/reader/internal";
import {
  fixnumType,
  isSubtype,
  kinds,
  noType,
  signed32,
  type Type,
  unsigned32,
  unsigned64,
} from "../../types/lattice.ts";

/**
 * - "tagged": the Lisp object, which for a fixnum is a JavaScript number.
 * - "int32": the low 32 bits of an integer, signed. They are all of it if its type says so.
 * - "pair": two of those, for the low 64 bits.
 * - "float": a bare number, whose format is in its type.
 * - "character": its code.
 * - "boolean": true for T, and false for NIL.
 * - "matrix": the vector that has its elements, and its width. V8 would load both again on each turn of a loop. Only a
 *   refined variable is held so, since the array itself cannot be had back.
 */
export type Representation = "tagged" | "int32" | "pair" | "float" | "character" | "boolean" | "matrix";

/** A way to read a value. Each but "tagged" and "test" is only for values that are known to be of its kind. */
export type View = "tagged" | "low" | "high" | "float" | "code" | "test" | "vector" | "width";

/** The views that give the parts of a representation. */
export const viewsOf: Readonly<Record<Representation, readonly View[]>> = {
  tagged: ["tagged"],
  int32: ["low"],
  pair: ["low", "high"],
  float: ["float"],
  character: ["code"],
  boolean: ["test"],
  matrix: ["vector", "width"],
};

export function numberLiteral(value: Integer): string {
  if (typeof value === "bigint") return value < 0 ? `(${value}n)` : `${value}n`;
  return Object.is(value, -0) ? "(-0)" : value < 0 ? `(${value})` : `${value}`;
}

export function fitsIn32(type: Type): boolean {
  return isSubtype(type, signed32) || isSubtype(type, unsigned32);
}

function boxInteger(type: Type, low: string, high: string): string {
  if (isSubtype(type, signed32)) return low;
  if (isSubtype(type, unsigned32)) return `(${low} >>> 0)`;
  if (isSubtype(type, fixnumType)) return `(${high} * 4294967296 + (${low} >>> 0))`;
  return `words.${isSubtype(type, unsigned64) ? "joinUnsigned" : "joinSigned"}(${low}, ${high})`;
}

function box(representation: Representation, type: Type, code: string, high: string): string {
  switch (representation) {
    case "tagged":
    case "matrix":
      return code;
    case "int32":
    case "pair":
      return boxInteger(type, code, high);
    case "float":
      return `new ${type.kinds === kinds.single ? "SingleFloat" : "DoubleFloat"}(${code})`;
    case "character":
      return `(latin[${code}] ?? Character.of(${code}))`;
    case "boolean":
      return `(${code} ? T : NIL)`;
  }
}

function lowHalf(representation: Representation, type: Type, code: string): string {
  if (representation !== "tagged" || isSubtype(type, signed32)) return code;
  return isSubtype(type, fixnumType) ? `(${code} | 0)` : `words.lowHalf(${code})`;
}

function highHalf(representation: Representation, type: Type, code: string, high: string): string {
  if (isSubtype(type, unsigned32)) return "0";
  if (representation === "pair") return high;
  return representation === "int32" || isSubtype(type, signed32) ? `(${code} >> 31)` : `words.highHalf(${code})`;
}

/** Code for a view of a value. `code` must need no parentheses, and `high` is only for a pair. */
export function convert(
  representation: Representation,
  type: Type,
  view: View,
  code: string,
  high: string = "",
): string {
  switch (view) {
    case "tagged":
      return box(representation, type, code, high);
    case "low":
      return lowHalf(representation, type, code);
    case "high":
      return highHalf(representation, type, code, high);
    case "float":
      return representation === "float" ? code : `${code}.value`;
    case "code":
      return representation === "character" ? code : `${code}.code`;
    case "vector":
      return representation === "matrix" ? code : `${code}.target`;
    case "width":
      return representation === "matrix" ? high : `${code}.dimensions[1]`;
    case "test":
      return representation === "boolean" ? code : `(${code} !== NIL)`;
  }
}

export function viewOfConstant(value: Value | undefined, view: View, refer: (object: unknown) => string): string {
  if (value === undefined) return "undefined";
  if (view === "test") return `${value !== NIL}`;
  if (view === "vector" || view === "width") return convert("tagged", noType, view, refer(value));
  if (isInteger(value)) {
    // In parentheses, since code may ask any object for a field.
    if (view === "tagged") return value < 0 ? numberLiteral(value) : `(${numberLiteral(value)})`;
    return numberLiteral(Number(BigInt.asIntN(32, BigInt(value) >> (view === "high" ? 32n : 0n))));
  }
  if (view === "float" && (value instanceof DoubleFloat || value instanceof SingleFloat))
    return numberLiteral(value.value);
  return view === "code" && value instanceof Character ? `${value.code}` : refer(value);
}
