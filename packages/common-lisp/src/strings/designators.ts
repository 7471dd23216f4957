import { isString, lisp, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  Character,
  type Codes,
  type LispArray,
  LispSymbol,
  leadingCodes,
  nameCodes,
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

/** As `leadingCodes`, but a symbol has those of its name. They must not be changed. */
export function designatedCodes(designator: Value): Codes | undefined {
  return designator instanceof LispSymbol ? nameCodes(designator) : leadingCodes(designator);
}

export function asDesignatedString(value: Value): LispArray {
  if (value instanceof SimpleString || (value instanceof ArrayHeader && isString(value))) return value;
  if (value instanceof LispSymbol) return nameString(value);
  if (value instanceof Character) return new SimpleString([value.code]);
  throw typeError(value, lisp`(or string symbol character)`);
}
