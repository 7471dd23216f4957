// Integers (CLHS 22.3.2).
import { type Integer, isInteger, NIL, symbol, type Value } from "@situ-lisp/reader";
import { asInteger } from "../../support/arguments.ts";
import { integerDigits } from "../number-text.ts";
import { textWidth } from "../pretty/layout.ts";
import type { Printer } from "../printer.ts";
import { cardinal, ordinal, roman } from "./numerals.ts";
import {
  type DirectiveDefinition,
  type DirectiveTable,
  type Parameters,
  type Run,
  simpleDirective,
  withBareStep,
} from "./steps.ts";
import { type Directive, formatError } from "./syntax.ts";

export function padLeft(text: string, width: number | undefined, pad: string = " "): string {
  return width === undefined ? text : pad.repeat(Math.max(0, width - textWidth(text))) + text;
}

/** What a numeric directive prints for an argument that it has no format for. */
export function plainText(printer: Printer, object: Value, base: number): string {
  const bindings = [
    [symbol("*print-base*"), base],
    [symbol("*print-radix*"), NIL],
  ] as const;
  return printer.image.bindAll(bindings, () => printer.printedText(object, false));
}

function grouped(digits: string, comma: string, interval: number): string {
  let end = digits.length % interval || interval;
  let text = digits.slice(0, end);
  for (; end < digits.length; end += interval) text += comma + digits.slice(end, end + interval);
  return text;
}

/** The parameters from `first` on are mincol, padchar, commachar and comma-interval. */
function writeInteger(run: Run, base: number, parameters: Parameters, first: number, directive: Directive): void {
  const object = run.args.next(directive);
  if (!isInteger(object)) {
    run.stream.writeText(plainText(run.printer, object, base));
    return;
  }
  let text = integerDigits(object < 0 ? -object : object, base);
  if (directive.colon)
    text = grouped(text, parameters.character(first + 2) ?? ",", parameters.atLeast(first + 3, 1) ?? 3);
  if (object < 0) text = `-${text}`;
  else if (directive.atSign) text = `+${text}`;
  run.stream.writeText(padLeft(text, parameters.integer(first), parameters.character(first + 1)));
}

function inBase(base: number): DirectiveDefinition {
  const general = simpleDirective(4, (run, parameters, directive) => writeInteger(run, base, parameters, 0, directive));
  return withBareStep(general, (directive) => ({ printer, stream, args }: Run): undefined => {
    const object = args.next(directive);
    stream.writeText(isInteger(object) ? integerDigits(object, base) : plainText(printer, object, base));
  });
}

function numeral(integer: Integer, directive: Directive): string {
  const { colon, atSign } = directive;
  const text = atSign ? roman(BigInt(integer), colon) : (colon ? ordinal : cardinal)(BigInt(integer));
  if (text !== undefined) return text;
  throw formatError(directive, `${integer} cannot be written in ${atSign ? "Roman numerals" : "English"}.`);
}

export const radixControl: DirectiveTable = {
  D: inBase(10),
  B: inBase(2),
  O: inBase(8),
  X: inBase(16),
  R: simpleDirective(5, (run, parameters, directive) => {
    const base = parameters.atLeast(0, 2);
    if (base === undefined) run.stream.writeText(numeral(asInteger(run.args.next(directive)), directive));
    else writeInteger(run, base <= 36 ? base : parameters.refuse(0, "at most 36"), parameters, 1, directive);
  }),
};
