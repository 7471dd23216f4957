// Chooses who prints an object: a function of the pretty printer's table, a method of `print-object`, or the system.
import { Character, isNumber, LispSymbol, NIL, type Value } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import type { Stream } from "../streams/stream.ts";
import { writeBuiltIn } from "./built-in-objects.ts";
import { Printer } from "./printer.ts";

/** Whether reading the object's text twice gives the same object, so that it needs no label. */
function isIdentifiedByText(object: Value): boolean {
  return object instanceof LispSymbol ? object.home !== undefined : isNumber(object) || object instanceof Character;
}

class DispatchingPrinter extends Printer {
  write(object: Value, stream: Stream): void {
    if (this.cells.circle.value === NIL || isIdentifiedByText(object)) writeBuiltIn(this, object, stream);
    else {
      this.findingSharing(stream, (inner: Stream): void => {
        if (this.label(object, inner)) writeBuiltIn(this, object, inner);
      });
    }
  }
}

export const printerOf: (image: Image) => Printer = imageState((image: Image) => new DispatchingPrinter(image));
