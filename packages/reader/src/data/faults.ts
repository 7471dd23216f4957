// Code that has no image at hand reports a problem by throwing a Fault. The nearest library function, or the
// expander, turns it into a condition or a diagnostic, before any Lisp frame has been unwound.
import type { Range } from "../source/source.ts";
import { NIL, symbol } from "./shared-symbols.ts";
import type { LispSymbol } from "./symbols.ts";
import { Cons, type Value } from "./values.ts";

/** A sentence in which JavaScript strings are text and Lisp values are still to be printed. */
export type Message = readonly (string | Value)[];

export function message(text: TemplateStringsArray, ...inserts: (string | Value)[]): Message {
  const parts: (string | Value)[] = [text[0]];
  for (let index = 0; index < inserts.length; index++) parts.push(inserts[index], text[index + 1]);
  return parts;
}

/** Not an `Error`, because capturing a JavaScript stack costs more than all the rest of signalling. */
export class Fault {
  /** Where in the source the problem is, if the thrower knows. */
  range: Range | undefined = undefined;
  /** What to do about it, if the thrower knows. */
  hint: string | undefined = undefined;
  /** The condition that a program signalled, where the fault stands for one. */
  cause: Value | undefined = undefined;

  constructor(
    /** The name of a standard condition type. */
    readonly type: LispSymbol,
    /** Initialization arguments of the condition, by the keyword's name in lower case. */
    readonly slots: Readonly<Record<string, Value>>,
    /** When absent, the condition type's own report says it all. */
    readonly message: Message | undefined,
  ) {}
}

/** The objects that a fault is about. */
export function objectsOfFault({ slots, message = [], cause }: Fault): Value[] {
  return [cause, ...Object.values(slots), ...message].filter((part) => part !== undefined && typeof part !== "string");
}

export type FaultTemplate = (text: TemplateStringsArray, ...inserts: (string | Value)[]) => Fault;

/** For example: throw errorOf("file-error", { pathname })`The file ${pathname} does not exist.` */
export function errorOf(type: string, slots: Readonly<Record<string, Value>> = {}): FaultTemplate {
  return (text, ...inserts) => new Fault(symbol(type), slots, message(text, ...inserts));
}

export const simpleError: FaultTemplate = errorOf("simple-error");
/** For what other Lisps can do and Situ cannot. It is no fault of the program, so `check` passes over the form. */
export const unsupportedError: FaultTemplate = errorOf("%unsupported");
export const programError: FaultTemplate = errorOf("program-error");

/** `expected` is a type specifier, or the spelling of a type's name. */
export function typeError(datum: Value, expected: Value | string): Fault {
  const type = typeof expected === "string" ? symbol(expected) : expected;
  return new Fault(symbol("type-error"), { datum, "expected-type": type }, undefined);
}

/** The type error for something that is not an integer from 0 up to, and including, `highest`. */
export function indexError(datum: Value, highest: number): Fault {
  const type = new Cons(symbol("integer"), new Cons(0, new Cons(new Cons(highest + 1, NIL), NIL)));
  const error = errorOf("type-error", { datum, "expected-type": type });
  return highest < 0
    ? error`The index ${datum} is not valid, because there are no elements.`
    : error`The index ${datum} is not valid; it must be an integer from 0 to ${highest}.`;
}
