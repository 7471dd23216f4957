// The standard's condition types (CLHS 9.2, and the other chapters' dictionaries), with their readers and reports.
import { listItems, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, describeLookalike, LispSymbol, type Message, message } from "@situ-lisp/reader/internal";
import type { SlotDeclaration } from "../objects/classes.ts";
import { defineClass } from "../objects/declarations.ts";
import { peekSlot } from "../objects/slots.ts";
import { Section } from "../support/section.ts";
import { conditionReports, plainReport, writeMessage } from "./reports.ts";

export const standardConditions = new Section();

/** The slot's initarg is `:name`. */
function slot(name: string, reader: string, initialValue?: Value): SlotDeclaration {
  const declaration = { name: `%${name}`, initargs: [`:${name}`], readers: [reader] };
  return initialValue === undefined ? declaration : { ...declaration, initialValue };
}

/** `row` is the type's name and then those of its parents. */
function defineCondition(row: string, ...slots: SlotDeclaration[]): void {
  const [name, ...superclasses] = row.split(" ");
  defineClass(standardConditions, name, { superclasses, metaclass: "situ:condition-class", slots });
}

defineCondition("condition t");
defineCondition("serious-condition condition");
defineCondition("error serious-condition");
defineCondition("warning condition");
defineCondition("style-warning warning");
defineCondition("storage-condition serious-condition");
defineCondition(
  "simple-condition condition",
  slot("format-control", "simple-condition-format-control", NIL),
  slot("format-arguments", "simple-condition-format-arguments", NIL),
);
defineCondition("simple-error simple-condition error");
defineCondition("situ:host-error simple-error");
defineCondition("%unsupported simple-error");
defineCondition("%missing-module simple-error");
defineCondition("simple-warning simple-condition warning");
defineCondition("%simple-style-warning simple-condition style-warning");
defineCondition(
  "type-error error",
  slot("datum", "type-error-datum"),
  slot("expected-type", "type-error-expected-type"),
);
defineCondition("simple-type-error simple-condition type-error");
defineCondition("program-error error");
defineCondition("control-error error");
defineCondition("parse-error error");
defineCondition("cell-error error", slot("name", "cell-error-name"));
defineCondition("unbound-variable cell-error");
defineCondition("undefined-function cell-error");
defineCondition("unbound-slot cell-error", slot("instance", "unbound-slot-instance"));
defineCondition(
  "arithmetic-error error",
  slot("operation", "arithmetic-error-operation", NIL),
  slot("operands", "arithmetic-error-operands", NIL),
);
defineCondition("division-by-zero arithmetic-error");
defineCondition("floating-point-inexact arithmetic-error");
defineCondition("floating-point-invalid-operation arithmetic-error");
defineCondition("floating-point-overflow arithmetic-error");
defineCondition("floating-point-underflow arithmetic-error");
defineCondition("file-error error", slot("pathname", "file-error-pathname"));
defineCondition("package-error error", slot("package", "package-error-package"));
defineCondition("situ:package-lock-violation package-error", slot("symbol", "%package-lock-symbol", NIL));
defineCondition("stream-error error", slot("stream", "stream-error-stream", NIL));
defineCondition("end-of-file stream-error");
defineCondition("%file-stream-error file-error stream-error");
defineCondition("reader-error parse-error stream-error");
defineCondition("print-not-readable error", slot("object", "print-not-readable-object"));

/** `describe` is given the values of the slots. A condition that lacks one gets the plain report. */
function defineReport(type: string, slotNames: readonly string[], describe: (...values: Value[]) => Message): void {
  standardConditions.define(conditionReports, type, (image, condition, stream): void => {
    const values = slotNames.flatMap((name: string) => peekSlot(image, condition, symbol(`%${name}`)) ?? []);
    writeMessage(image, values.length === slotNames.length ? describe(...values) : plainReport(condition), stream);
  });
}

defineReport(
  "type-error",
  ["datum", "expected-type"],
  (datum, type) => message`The value ${datum} is not of type ${type}.`,
);
/** A name may only look like the one that was meant. */
function noteOn(name: Value): string {
  const lookalike = name instanceof LispSymbol ? describeLookalike(name.name) : undefined;
  return lookalike === undefined ? "" : ` Its name holds ${lookalike}`;
}

defineReport("unbound-variable", ["name"], (name) => message`The variable ${name} is unbound.${noteOn(name)}`);
defineReport("undefined-function", ["name"], (name) => message`The function ${name} is undefined.${noteOn(name)}`);
defineReport(
  "unbound-slot",
  ["name", "instance"],
  (name, instance) => message`The slot ${name} is unbound in ${instance}.`,
);
defineReport("end-of-file", ["stream"], (stream) => message`End of file on ${stream}.`);
defineReport("print-not-readable", ["object"], (object) => message`${object} cannot be printed readably.`);

for (const [type, problem] of [
  ["arithmetic-error", "Arithmetic error"],
  ["division-by-zero", "Division by zero"],
  ["floating-point-inexact", "Inexact floating-point result"],
  ["floating-point-invalid-operation", "Invalid floating-point operation"],
  ["floating-point-overflow", "Floating-point overflow"],
  ["floating-point-underflow", "Floating-point underflow"],
]) {
  defineReport(type, ["operation", "operands"], (operation, operands) => {
    return operation === NIL ? message`${problem}.` : message`${problem} in ${new Cons(operation, operands)}.`;
  });
}

standardConditions.define(conditionReports, "simple-condition", (image, condition, stream): void => {
  const control = peekSlot(image, condition, symbol("%format-control")) ?? NIL;
  if (control === NIL) writeMessage(image, plainReport(condition), stream);
  else
    image.call("format", stream, control, ...listItems(peekSlot(image, condition, symbol("%format-arguments")) ?? NIL));
});
