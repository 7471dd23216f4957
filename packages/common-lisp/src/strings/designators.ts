import {
  Character,
  codesOfText,
  isString,
  LispArray,
  LispSymbol,
  lisp,
  SimpleString,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";
import type { VectorSpan } from "../sequences/span.ts";

export function asString(value: Value): LispArray {
  if (value instanceof LispArray && isString(value)) return value;
  throw typeError(value, "string");
}

export function asDesignatedString(value: Value): LispArray {
  if (value instanceof LispArray && isString(value)) return value;
  if (value instanceof LispSymbol) return new SimpleString(codesOfText(value.name));
  if (value instanceof Character) return new SimpleString([value.code]);
  throw typeError(value, lisp`(or string symbol character)`);
}

/** The code points that a span of a string indexes with its `from` and `to`. They are the string's own. */
export function codesOf({ storage }: VectorSpan): number[] {
  if (storage instanceof SimpleString) return storage.codes;
  throw typeError(storage, "string");
}
