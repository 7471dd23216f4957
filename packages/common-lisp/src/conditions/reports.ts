// How conditions are printed.
import { lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol, type Message, message, Namespace, showFault, showMessage } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { defineMethod } from "../objects/declarations.ts";
import type { Instance } from "../objects/model.ts";
import { printerOf } from "../printer/dispatch.ts";
import { writeUnreadable } from "../printer/unreadable.ts";
import { asOutputStream } from "../streams/designators.ts";
import { Section } from "../support/section.ts";
import { asCondition, FaultCondition } from "./condition-objects.ts";
import { Catcher, catchConditions } from "./signalling.ts";

export const reports = new Section();

export type Report = (image: Image, condition: Instance, stream: Value) => void;

/** By the name of the condition type. A type without one inherits it. */
export const conditionReports = new Namespace<Report>("condition report");

/** The object that a message is about may be huge or circular. */
const messagePrinterSettings: readonly (readonly [LispSymbol, Value])[] = [
  [symbol("*print-length*"), 50],
  [symbol("*print-level*"), 8],
  [symbol("*print-circle*"), T],
  [symbol("*print-readably*"), NIL],
  [symbol("*print-pretty*"), NIL],
];

export function writeMessage(image: Image, parts: Message, stream: Value): void {
  const texts = image.bindAll(messagePrinterSettings, () =>
    parts.map((part: string | Value) => (typeof part === "string" ? part : printerOf(image).printedText(part, true))),
  );
  asOutputStream(image, stream).writeText(texts.join(""));
}

export function plainReport(condition: Instance): Message {
  return message`A condition of the type ${condition.class.name} was signalled.`;
}

function writeReport(image: Image, condition: Instance, stream: Value): void {
  const own = condition instanceof FaultCondition ? condition.fault.message : undefined;
  const inherited = condition.class.precedenceList
    .map(({ name }) => (name instanceof LispSymbol ? image.definitions.get(conditionReports, name) : undefined))
    .find((report: Report | undefined) => report !== undefined);
  if (own === undefined && inherited !== undefined) inherited(image, condition, stream);
  else writeMessage(image, own ?? plainReport(condition), stream);
}

defineMethod(reports, "print-object", ["condition"], "condition stream", (image, object, stream) => {
  const condition = asCondition(object);
  const printer = printerOf(image);
  if (!printer.escaping) writeReport(image, condition, stream);
  else
    writeUnreadable(printer, condition, asOutputStream(image, stream), { type: condition.class.name, identity: true });
  return condition;
});

const progress = imageState(() => ({ reporting: false }));

/** A condition's report. If printing fails, or itself reaches the debugger, this says what it can without the printer. */
export function reportText(image: Image, condition: Instance): string {
  const fallback = (): string =>
    condition instanceof FaultCondition ? showFault(condition.fault) : showMessage(plainReport(condition));
  const state = progress(image);
  if (state.reporting) return fallback();
  state.reporting = true;
  try {
    const text = image.bind(symbol("*break-on-signals*"), NIL, () =>
      catchConditions(image, lisp`(serious-condition)`, () => printerOf(image).printedText(condition, false)),
    );
    if (!(text instanceof Catcher)) return text;
    return condition instanceof FaultCondition ? fallback() : `${fallback()} Printing its report failed too.`;
  } finally {
    state.reporting = false;
  }
}
