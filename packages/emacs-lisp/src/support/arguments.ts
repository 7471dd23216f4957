// The representation of Emacs Lisp's values, and the narrowers that signal `wrong-type-argument` for any other.
//
//   integer     a JavaScript safe integer, or else a bigint (`makeInteger`); `fixnump` goes by Emacs's 62 bits
//   float       DoubleFloat, which may be infinite or NaN; the core's other numbers never occur
//   character   an integer; the core's Character never occurs
//   string      SimpleString, by its codes (`asCodes`, `makeString`, `asText`); see also annotations.ts
//   vector      GeneralVector, by its `items`
//   record, hash table, and objects such as buffers: see objects.ts
//   function    a JavaScript function; a symbol or a lambda list also designates one, so call a designator through
//               `image.toFunction(designator)(a, b)`, and a function by name through `image.call(el("name"), a)`

import { type Integer, isInteger, isList, type List, type Value } from "@situ-lisp/reader";
import { type Codes, Cons, DoubleFloat, LispSymbol, SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import { carrierText } from "./annotations.ts";
import { wrongType } from "./errors.ts";
import { EmacsHashTable, LispRecord, largestCharacter } from "./objects.ts";

export type EmacsNumber = Integer | DoubleFloat;

export function isEmacsNumber(value: Value): value is EmacsNumber {
  return isInteger(value) || value instanceof DoubleFloat;
}

export function isCharacter(value: Value): boolean {
  return typeof value === "number" && value >= 0 && value <= largestCharacter;
}

export function asSymbol(value: Value): LispSymbol {
  if (value instanceof LispSymbol) return value;
  throw wrongType("symbolp", value);
}

export function asCons(value: Value): Cons {
  if (value instanceof Cons) return value;
  throw wrongType("consp", value);
}

export function asList(value: Value): List {
  if (isList(value)) return value;
  throw wrongType("listp", value);
}

export function asNumber(value: Value, predicate: string = "numberp"): EmacsNumber {
  if (isEmacsNumber(value)) return value;
  throw wrongType(predicate, value);
}

export function asInteger(value: Value, predicate: string = "integerp"): Integer {
  if (isInteger(value)) return value;
  throw wrongType(predicate, value);
}

/** An integer small enough to index or count with. */
export function asFixnum(value: Value, predicate: string = "fixnump"): number {
  if (typeof value === "number") return value;
  throw wrongType(predicate, value);
}

export function asNatural(value: Value): number {
  if (typeof value === "number" && value >= 0) return value;
  throw wrongType("wholenump", value);
}

export function asCharacter(value: Value): number {
  if (typeof value === "number" && isCharacter(value)) return value;
  throw wrongType("characterp", value);
}

export function asString(value: Value): SimpleString {
  if (value instanceof SimpleString) return value;
  throw wrongType("stringp", value);
}

/** The text of a string. */
export function asCodes(value: Value): Codes {
  return stringCodes(asString(value));
}

export function asText(value: Value): string {
  return carrierText(asCodes(value));
}

export function asRecord(value: Value): LispRecord {
  if (value instanceof LispRecord) return value;
  throw wrongType("recordp", value);
}

export function asHashTable(value: Value): EmacsHashTable {
  if (value instanceof EmacsHashTable) return value;
  throw wrongType("hash-table-p", value);
}
