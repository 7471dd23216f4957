// Chooses who prints an object: a function of the pretty printer's table, a method of `print-object`, or the system.
import {
  Character,
  Cons,
  checkpoint,
  heavyStep,
  isNumber,
  LispArray,
  LispObject,
  LispSymbol,
  NIL,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { classes, LispClass } from "../objects/classes.ts";
import { asGenericFunction, type GenericFunction } from "../objects/generic-functions.ts";
import type { Method } from "../objects/methods.ts";
import type { Stream } from "../streams/stream.ts";
import { writeBuiltIn } from "./built-in-objects.ts";
import { writeCode } from "./pretty/code-layout.ts";
import { currentDispatchTable } from "./pretty/dispatch-table.ts";
import { withPrettyStream } from "./pretty/pretty-stream.ts";
import { Printer } from "./printer.ts";

const PRINT_OBJECT = symbol("print-object");
const GENERIC_FUNCTION = symbol("generic-function");

/** Whether reading the object's text twice gives the same object, so that it needs no label. */
function isIdentifiedByText(object: Value): boolean {
  return object instanceof LispSymbol ? object.home !== undefined : isNumber(object) || object instanceof Character;
}

/** Numbers, characters, symbols, lists and arrays, for which the library has no method but the one on T. */
function isPlainData(object: Value): boolean {
  return object instanceof LispObject ? object instanceof LispArray : typeof object !== "function";
}

function mayApplyToPlainData({ isFromLibrary, specializers: [first] }: Method): boolean {
  if (isFromLibrary) return false;
  return first instanceof LispClass ? first.kind === "built-in" : isPlainData(first.object);
}

class DispatchingPrinter extends Printer {
  private readonly classes = classes.tableOf(this.image.definitions);
  private printObject: GenericFunction | undefined = undefined;
  /** The methods that `dispatchesPlainData` was worked out from. */
  private knownMethods: readonly Method[] = [];
  private dispatchesPlainData = false;

  write(object: Value, stream: Stream): void {
    checkpoint(heavyStep);
    if (this.cells.circle.value === NIL || isIdentifiedByText(object)) this.writeUnlabelled(object, stream);
    else this.writeLabelled(object, stream);
  }

  private writeLabelled(object: Value, stream: Stream): void {
    this.findingSharing(stream, (inner: Stream): void => {
      // A function of the dispatch table may pass its object on to the plain printer.
      const hasLabel = this.takeHandedOver(object) && !this.pretty;
      if (hasLabel || this.label(object, inner)) this.writeUnlabelled(object, inner);
    });
  }

  private writeUnlabelled(object: Value, stream: Stream): void {
    if (this.pretty && this.writePrettily(object, stream)) return;
    if (isPlainData(object) && !this.hasMethodsForPlainData()) writeBuiltIn(this, object, stream);
    else this.image.call(PRINT_OBJECT, object, stream.lispObject);
  }

  /** False if the dispatch table has nothing for the object. */
  private writePrettily(object: Value, stream: Stream): boolean {
    const entry = currentDispatchTable(this).find(this.image, object);
    if (entry !== undefined) {
      this.handOver(object);
      withPrettyStream(this, stream, (pretty: Stream) => this.image.toFunction(entry.function)(pretty, object));
      this.takeHandedOver(object);
    } else if (object instanceof Cons) {
      this.handOver(object);
      writeCode(this, object, stream);
    } else return false;
    return true;
  }

  private hasMethodsForPlainData(): boolean {
    if (this.printObject === undefined) {
      // A program that has not met a generic function has no methods, and printing should not set up the classes.
      if (!this.classes.has(GENERIC_FUNCTION)) return false;
      this.printObject = asGenericFunction(this.image.toFunction(PRINT_OBJECT));
    }
    if (this.knownMethods !== this.printObject.methods) {
      this.knownMethods = this.printObject.methods;
      this.dispatchesPlainData = this.knownMethods.some(mayApplyToPlainData);
    }
    return this.dispatchesPlainData;
  }
}

export const printerOf: (image: Image) => Printer = imageState((image: Image) => new DispatchingPrinter(image));
