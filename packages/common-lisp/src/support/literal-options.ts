// For transforms that turn a call into a loop, in which the compiler then open codes its test and its key.
import { type CallSite, isLiteralFunction } from "@situ-lisp/expander/internal";
import { lisp, symbol, type Value } from "@situ-lisp/reader";
import { literalValue } from "./forms.ts";
import { standardTestName } from "./matching.ts";

export type Options<Name extends string> = Partial<Record<Name, Value>>;

/** The operands of keyword arguments. Nothing, unless each keyword is a constant, is among the names and is given once. */
export function literalOptions<Name extends string>(
  operands: readonly Value[],
  names: readonly Name[],
): Options<Name> | undefined {
  const options: Options<Name> = {};
  if (operands.length % 2 !== 0) return undefined;
  for (let index = 0; index < operands.length; index += 2) {
    const keyword = literalValue(operands[index]);
    const name = names.find((each: Name) => symbol(`:${each}`) === keyword);
    if (name === undefined || options[name] !== undefined) return undefined;
    options[name] = operands[index + 1];
  }
  return options;
}

function literalFunction(call: CallSite, operand: Value): Value | undefined {
  if (isLiteralFunction(call, operand)) return operand;
  const name = literalValue(operand);
  return name !== undefined && standardTestName(name) !== undefined ? lisp`#'${name}` : undefined;
}

/** Makes the form that tests an element. */
export type ElementTest = (element: Value) => Value;

/**
 * For one of the `variants`, by its suffix. Nothing unless all its functions are literal, or if it has none: for a plain
 * item the library's own search is as fast, and smaller.
 */
export function literalTest(
  call: CallSite,
  suffix: "" | "-if" | "-if-not",
  subject: Value,
  options: Options<"key" | "test">,
): ElementTest | undefined {
  const key = options.key === undefined ? undefined : literalFunction(call, options.key);
  if (options.key !== undefined && key === undefined) return undefined;
  const keyed = (element: Value): Value => (key === undefined ? element : lisp`(funcall ${key} ${element})`);
  if (suffix === "") {
    const test = options.test === undefined ? key && lisp`#'eql` : literalFunction(call, options.test);
    return test === undefined ? undefined : (element) => lisp`(funcall ${test} ${subject} ${keyed(element)})`;
  }
  if (options.test !== undefined || !isLiteralFunction(call, subject)) return undefined;
  const holds: ElementTest = (element) => lisp`(funcall ${subject} ${keyed(element)})`;
  return suffix === "-if" ? holds : (element) => lisp`(not ${holds(element)})`;
}
