// Guards, constructors and accessors that hide how a value is stored.
import { GeneralVector, isVector, LispArray } from "../data/arrays.ts";
import { typeError } from "../data/faults.ts";
import { makeString as makeSimpleString } from "../data/strings.ts";
import { LispSymbol } from "../data/symbols.ts";
import { Character, Cons, DoubleFloat, type Float, SingleFloat, type Value } from "../data/values.ts";

/** `nil` is no cons. */
export function isCons(value: Value): value is Cons {
  return value instanceof Cons;
}

/** `nil` and the keywords are symbols too. */
export function isSymbol(value: Value): value is LispSymbol {
  return value instanceof LispSymbol;
}

/** A character has its code point as `code`. */
export function isCharacter(value: Value): value is Character {
  return value instanceof Character;
}

/** A fresh cons. */
export function cons(car: Value, cdr: Value): Cons {
  return new Cons(car, cdr);
}

/** The character of a code point. */
export function makeCharacter(code: number): Character {
  if (Number.isInteger(code) && code >= 0 && code <= 0x10ffff) return Character.of(code);
  throw new RangeError(`${code} is not a code point.`);
}

/** A JavaScript number is a Lisp value only if it is a safe integer. Any other must be made a float. */
export function makeFloat(value: number, format: "single" | "double" = "double"): Float {
  return format === "single" ? new SingleFloat(Math.fround(value)) : new DoubleFloat(value);
}

/** A fresh Lisp string. `stringText` is the inverse. */
export function makeString(text: string): Value {
  return makeSimpleString(text);
}

/** A fresh simple vector. */
export function makeVector(items: readonly Value[]): Value {
  return new GeneralVector([...items]);
}

/** The active elements of a vector. Any other value is a Lisp type error. */
export function vectorItems(vector: Value): Value[] {
  if (!(vector instanceof LispArray && isVector(vector))) throw typeError(vector, "vector");
  return Array.from({ length: vector.length }, (_, index: number) => vector.get(index));
}
