// Declared types are checked when a variable is bound, so a loop must find a first value that fits each one.
import { isProperList, lisp, listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  type Definitions,
  DoubleFloat,
  isReal,
  LispSymbol,
  SingleFloat,
} from "@situ-lisp/reader/internal";
import { kinds, parseCheckedType } from "@situ-lisp/runtime/internal";
import { expandType } from "../../types/derived-types.ts";

/** A value to bind a variable to, and a type that holds both it and all values of the written type. */
export interface Start {
  readonly value: Value;
  readonly type: Value;
}

/** The name of a standard type in lower case, and its arguments. */
function takeApart(type: Value): [string, Value[]] {
  const [head, ...parameters] = type instanceof Cons && isProperList(type) ? listItems(type) : [type];
  return [head instanceof LispSymbol && head.standardIndex >= 0 ? head.name.toLowerCase() : "", parameters];
}

function zeroOf(name: string): Value | undefined {
  if (name === "double-float" || name === "long-float") return new DoubleFloat(0);
  if (name === "single-float" || name === "short-float" || name === "float") return new SingleFloat(0);
  return name === "number" || name === "real" || name === "rational" ? 0 : undefined;
}

/** Zero for a numeric type, and otherwise NIL where it can be (CLHS 6.1.2.2). */
export function startOf(definitions: Definitions, written: Value): Start {
  if (written === T || written === NIL) return { value: NIL, type: T };
  const type = expandType(definitions, written);
  const checked = parseCheckedType(type);
  if (checked?.kinds === kinds.integer) {
    return { value: 0, type: checked.low <= 0 && checked.high >= 0 ? type : symbol("integer") };
  }
  const [name, parameters] = takeApart(type);
  const zero = zeroOf(name);
  if (zero !== undefined) return { value: zero, type: symbol(name) };
  if (name === "character") return { value: Character.of(0), type };
  if (name === "list" || name === "symbol") return { value: NIL, type };
  const part = name === "complex" && parameters.length > 0 ? startOf(definitions, parameters[0]).value : NIL;
  if (isReal(part)) return { value: lisp`(complex ${part} ${part})`, type: T };
  return { value: NIL, type: lisp`(or null ${type})` };
}

/** The first value of a sum, a count or a stepped number. */
export function numericStartOf(definitions: Definitions, written: Value): Start {
  const start = startOf(definitions, written);
  return start.value === NIL ? { value: 0, type: T } : start;
}

/** A stepped number ends one step past its limit, and so perhaps outside a range that was declared for it. */
export function steppedType(definitions: Definitions, written: Value): Value {
  const type = expandType(definitions, written);
  const checked = parseCheckedType(type);
  if (checked?.kinds !== kinds.integer) return numericStartOf(definitions, type).type;
  return symbol(type === symbol("fixnum") ? "fixnum" : "integer");
}
