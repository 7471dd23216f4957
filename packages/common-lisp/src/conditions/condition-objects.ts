// Making conditions: from a type and initargs, from a condition designator (CLHS 9.1.2.1), and from a Fault.
import { isString, lisp, listOf, symbol, type Value } from "@situ-lisp/reader";
import {
  errorOf,
  type Fault,
  isTrue,
  LispSymbol,
  type Message,
  makeString,
  programError,
  simpleError,
  typeError,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { findClass, libraryClass } from "../objects/classes.ts";
import { Instance, isSubclass, type Layout, LispClass } from "../objects/model.ts";
import { fillSlots, makeInstance } from "../objects/slots.ts";

const FORMAT_CONTROL = symbol(":format-control");
const FORMAT_ARGUMENTS = symbol(":format-arguments");

/** A condition that the library made. Its fault has the report, and perhaps a position and a hint. */
export class FaultCondition extends Instance {
  constructor(
    layout: Layout,
    readonly fault: Fault,
  ) {
    super(layout);
  }
}

export function isCondition(value: Value): value is Instance {
  return value instanceof Instance && value.class.kind === "condition";
}

export function asCondition(value: Value): Instance {
  if (isCondition(value)) return value;
  throw typeError(value, "condition");
}

/** Whether a condition is of a type. Nearly every type that a handler names is a class. */
export function conditionIs(image: Image, condition: Instance, type: Value): boolean {
  const named = type instanceof LispSymbol ? findClass(image, type) : undefined;
  return named === undefined ? isTrue(image.call("typep", condition, type)) : isSubclass(condition.class, named);
}

export function makeCondition(image: Image, type: Value, initargs: readonly Value[]): Instance {
  const target = type instanceof LispSymbol ? findClass(image, type) : type;
  if (!(target instanceof LispClass && target.kind === "condition")) {
    const expected = lisp`situ:condition-class`;
    throw errorOf("type-error", { datum: type, "expected-type": expected })`${type} does not name a condition type.`;
  }
  if (!target.finalized) throw simpleError`A parent type of the condition type ${type} is not defined.`;
  if (initargs.length % 2 !== 0) throw programError`${type} was given an odd number of initargs: ${listOf(initargs)}.`;
  return makeInstance(image, target, initargs);
}

/** The condition that `datum` and `args` designate. A format control makes one of the type `simpleType`. */
export function designatedCondition(image: Image, datum: Value, args: readonly Value[], simpleType: string): Instance {
  if (isCondition(datum)) {
    if (args.length === 0) return datum;
    throw errorOf("type-error", {
      datum: listOf(args),
      "expected-type": symbol("null"),
    })`No arguments may follow the condition ${datum}.`;
  }
  if (datum instanceof LispSymbol || datum instanceof LispClass) return makeCondition(image, datum, args);
  if (!isString(datum) && typeof datum !== "function")
    throw typeError(datum, lisp`(or condition symbol string function)`);
  return makeInstance(image, libraryClass(image, simpleType), [FORMAT_CONTROL, datum, FORMAT_ARGUMENTS, listOf(args)]);
}

function formatInitargs(message: Message): Value[] {
  const control = message.map((part: string | Value) => (typeof part === "string" ? part.replaceAll("~", "~~") : "~S"));
  const values = message.filter((part: string | Value) => typeof part !== "string");
  return [FORMAT_CONTROL, makeString(control.join("")), FORMAT_ARGUMENTS, listOf(values)];
}

export function conditionOfFault(image: Image, fault: Fault): Instance {
  const target = findClass(image, fault.type) ?? libraryClass(image, "simple-error");
  const initargs: Value[] = [];
  for (const name in fault.slots) initargs.push(symbol(`:${name}`), fault.slots[name]);
  if (fault.message !== undefined && isSubclass(target, libraryClass(image, "simple-condition")))
    initargs.push(...formatInitargs(fault.message));
  const condition = new FaultCondition(target.instanceLayout, fault);
  fillSlots(image, condition, initargs, () => true);
  return condition;
}
