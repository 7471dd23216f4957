import { isString, lisp, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  Character,
  type LispArray,
  LispSymbol,
  nameString,
  SimpleString,
  typeError,
} from "@situ-lisp/reader/internal";

export function asString(value: Value): LispArray {
  if (value instanceof SimpleString || (value instanceof ArrayHeader && isString(value))) return value;
  throw typeError(value, "string");
}

export function asSimpleString(value: Value): SimpleString {
  if (value instanceof SimpleString) return value;
  throw typeError(value, "simple-string");
}

export function asDesignatedString(value: Value): LispArray {
  if (value instanceof SimpleString || (value instanceof ArrayHeader && isString(value))) return value;
  if (value instanceof LispSymbol) return nameString(value);
  if (value instanceof Character) return new SimpleString([value.code]);
  throw typeError(value, lisp`(or string symbol character)`);
}
