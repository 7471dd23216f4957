// The one way to signal: throw what these return, and the function's wrapper, or the expander, signals it.
//
//   throw wrongType("listp", value);          throw argsOutOfRange(vector, index);
//   throw error`Unknown option ${option}`;    throw signal("arith-error");
//
// The core's own faults are translated, so `car`, `listItems` and the runtime's arithmetic can be used as they are.
import { type LispSymbol, listOf, type Value } from "@situ-lisp/reader";
import { Fault, makeString } from "@situ-lisp/reader/internal";
import { printValue } from "../printer/printer.ts";
import { el } from "./symbols.ts";

/** An error as `signal` takes it. */
export class Signal extends Fault {
  constructor(
    type: LispSymbol,
    readonly data: Value,
  ) {
    super(type, { data }, undefined);
  }
}

/** `name` spells the error symbol. A JavaScript string among the data becomes a Lisp string. */
export function signal(name: string, ...data: (Value | string)[]): Signal {
  return new Signal(el(name), listOf(data.map((item) => (typeof item === "string" ? makeString(item) : item))));
}

/** `predicate` is what the value should have satisfied: a function's name, or a form. */
export function wrongType(predicate: Value | string, value: Value): Signal {
  return signal("wrong-type-argument", typeof predicate === "string" ? el(predicate) : predicate, value);
}

export function argsOutOfRange(...data: Value[]): Signal {
  return signal("args-out-of-range", ...data);
}

/** A plain `error`. JavaScript strings are inserted as they are, and Lisp values as by `%S`. */
export function error(text: TemplateStringsArray, ...inserts: (string | Value)[]): Signal {
  const shown = inserts.map((insert) => (typeof insert === "string" ? insert : printValue(insert)));
  return signal("error", text.map((part: string, index: number) => part + (shown[index] ?? "")).join(""));
}
