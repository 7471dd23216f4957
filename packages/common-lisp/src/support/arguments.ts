// Each `asX` narrows an argument or throws the type error. Those for a chapter's own types are in that chapter.
import {
  type Integer,
  isInteger,
  isList,
  isString,
  type LispFunction,
  type List,
  lisp,
  NIL,
  stringText,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import { Character, Cons, checkpoint, LispSymbol, parseFunctionName, typeError } from "@situ-lisp/reader/internal";

export function asSymbol(value: Value): LispSymbol {
  if (value instanceof LispSymbol) return value;
  throw typeError(value, "symbol");
}

export function asCons(value: Value): Cons {
  if (value instanceof Cons) return value;
  throw typeError(value, "cons");
}

/** Walks along lists take each cdr through this, so it is also where one along a circular list can be stopped. */
export function asList(value: Value): List {
  checkpoint();
  if (isList(value)) return value;
  throw typeError(value, "list");
}

export function asCharacter(value: Value): Character {
  if (value instanceof Character) return value;
  throw typeError(value, "character");
}

export function asInteger(value: Value): Integer {
  if (isInteger(value)) return value;
  throw typeError(value, "integer");
}

/** A non-negative integer that counts something. A bignum is more than there can be, so it need not be exact. */
export function asCount(value: Value): number {
  if (isInteger(value) && value >= 0) return Number(value);
  throw typeError(value, lisp`(integer 0 *)`);
}

/** A function object. For a function designator there is `image.toFunction`. */
export function asFunction(value: Value): LispFunction {
  if (typeof value === "function") return value;
  throw typeError(value, "function");
}

/** The symbol that stands for a symbol or a `(setf symbol)`. */
export function asFunctionName(value: Value): LispSymbol {
  const name = parseFunctionName(value);
  if (name !== undefined) return name;
  throw typeError(value, lisp`(or symbol (cons (eql setf) (cons symbol null)))`);
}

/** The text of a string designator. */
export function asDesignatedText(value: Value): string {
  if (value instanceof LispSymbol) return value.name;
  if (value instanceof Character) return String.fromCodePoint(value.code);
  if (isString(value)) return stringText(value);
  throw typeError(value, lisp`(or string symbol character)`);
}

/** The name of the keyword that an option's value is, or "nil". */
export function asChoice<const Name extends string>(value: Value, names: readonly Name[]): Name {
  const symbols = names.map((name: Name): Value => (name === "nil" ? NIL : symbol(`:${name}`)));
  if (symbols.includes(value)) return names[symbols.indexOf(value)];
  throw typeError(value, lisp`(member ${symbols})`);
}
