// The generic function `print-object`, and the system's methods.

import { keyword, type LispSymbol, lisp, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { typeError } from "@situ-lisp/reader/internal";
import { Structure } from "@situ-lisp/runtime/internal";
import { classOf } from "../objects/classes.ts";
import { defineGeneric, defineMethod } from "../objects/declarations.ts";
import { genericFunctionOf } from "../objects/generic-functions.ts";
import { Method, type Specializer } from "../objects/methods.ts";
import { LispClass, SlotDefinition } from "../objects/model.ts";
import { asOutputStream } from "../streams/designators.ts";
import type { Stream } from "../streams/stream.ts";
import { DefinedLayout } from "../structures/definition.ts";
import { Section } from "../support/section.ts";

import { writeBuiltIn } from "./built-in-objects.ts";
import { writeItems } from "./containers.ts";
import { printerOf } from "./dispatch.ts";
import type { Printer } from "./printer.ts";
import { symbolText } from "./symbol-text.ts";
import { writeUnreadable } from "./unreadable.ts";

export const printObject = new Section();

defineGeneric(printObject, "print-object", "object stream");

function definePrinter(className: string, write: (printer: Printer, object: Value, stream: Stream) => void): void {
  defineMethod(printObject, "print-object", [className], "object stream", (image, object, stream) => {
    write(printerOf(image), object, asOutputStream(image, stream));
    return object;
  });
}

/** Prints the name of the object's class and then some details. An object with none is known by its identity. */
function writeInstance(printer: Printer, object: Value, stream: Stream, details: readonly Value[] = []): void {
  const body = (): void => {
    details.forEach((detail: Value, index: number): void => {
      if (index > 0) stream.writeText(" ");
      printer.print(detail, stream, true);
    });
  };
  const type = classOf(printer.image, object).name;
  writeUnreadable(printer, object, stream, details.length === 0 ? { type, identity: true } : { type, body });
}

function specializerName(specializer: Specializer): Value {
  return specializer instanceof LispClass ? specializer.name : lisp`(eql ${specializer.object})`;
}

definePrinter("t", writeBuiltIn);
definePrinter("standard-object", writeInstance);

definePrinter("class", (printer, object, stream) => {
  writeInstance(printer, object, stream, object instanceof LispClass && object.name !== NIL ? [object.name] : []);
});

definePrinter("situ:slot-definition", (printer, object, stream) => {
  writeInstance(printer, object, stream, object instanceof SlotDefinition ? [object.name] : []);
});

definePrinter("generic-function", (printer, object, stream) => {
  const name = genericFunctionOf(object)?.name ?? NIL;
  writeInstance(printer, object, stream, name === NIL ? [] : [name]);
});

definePrinter("method", (printer, object, stream) => {
  const details = (method: Method): Value[] => [
    genericFunctionOf(method.owner)?.name ?? NIL,
    ...method.qualifiers,
    listOf(method.specializers.map(specializerName)),
  ];
  writeInstance(printer, object, stream, object instanceof Method ? details(object) : []);
});

export function writeStructure(printer: Printer, object: Value, stream: Stream): void {
  if (!(object instanceof Structure)) throw typeError(object, "structure-object");
  const slots = object.layout instanceof DefinedLayout ? object.layout.slots : [];
  const escapedText = (name: LispSymbol): string =>
    printer.image.bind(symbol("*print-escape*"), T, () => symbolText(printer, name));
  writeItems(printer, stream, {
    prefix: "#S(",
    heading: escapedText(object.layout.name),
    count: slots.length,
    newline: "linear",
    write(index: number, inner: Stream): void {
      inner.writeText(`${escapedText(keyword(slots[index].name.name))} `);
      printer.write(object.get(index), inner);
    },
  });
}

definePrinter("structure-object", writeStructure);
