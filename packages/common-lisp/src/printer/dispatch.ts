// Chooses who prints an object: a function of the pretty printer's table, a method of `print-object`, or the system.

import { isNumber, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  characterElements,
  checkpoint,
  heavyStep,
  LispArray,
  LispObject,
  LispSymbol,
  SimpleString,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { classes } from "../objects/classes.ts";
import { asGenericFunction, type GenericFunction } from "../objects/generic-functions.ts";
import type { Method } from "../objects/methods.ts";
import { LispClass } from "../objects/model.ts";
import type { Stream } from "../streams/stream.ts";
import { StringOutputStream } from "../streams/string-streams.ts";
import { writeBuiltIn } from "./built-in-objects.ts";
import { numberText } from "./number-text.ts";
import { isSmallAndPlain, writeCode } from "./pretty/code-layout.ts";
import { currentDispatchTable, DispatchTable } from "./pretty/dispatch-table.ts";
import { isDiscarding, lineWidth, PrettyStream, withPrettyStream } from "./pretty/pretty-stream.ts";
import { Printer } from "./printer.ts";
import { inPrintCase, symbolText } from "./symbol-text.ts";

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
  private readonly classes = this.image.definitions.tableOf(classes);
  private printObject: GenericFunction | undefined = undefined;
  /** The methods that `dispatchesPlainData` was worked out from. */
  private knownMethods: readonly Method[] = [];
  private dispatchesPlainData = false;

  write(object: Value, stream: Stream): void {
    checkpoint(heavyStep);
    if (object instanceof LispSymbol && object.home !== undefined && this.printsPlainly()) {
      // The search for shared objects learns nothing from a symbol's text.
      if (this.sharing?.searching !== true || !isDiscarding(stream)) stream.writeText(symbolText(this, object));
    } else if (this.cells.circle.value === NIL || isIdentifiedByText(object)) this.writeUnlabelled(object, stream);
    else this.writeLabelled(object, stream);
  }

  /** The atoms that nearly every `~A` is given are written at once, when nothing could come between. */
  override print(object: Value, stream: Stream, escaped: boolean): void {
    if (!this.isUncustomised()) super.print(object, stream, escaped);
    else if (typeof object === "number") stream.writeText(numberText(this, object));
    else if (escaped) super.print(object, stream, escaped);
    else if (object instanceof SimpleString && object.elementType === characterElements)
      stream.writeString(object, 0, object.length);
    else if (object instanceof LispSymbol && object.setterOf === undefined)
      stream.writeText(inPrintCase(this, object.name));
    else if (object instanceof Character) stream.writeCode(object.code);
    else super.print(object, stream, escaped);
  }

  /** Whether an atom gets no label, no function of the dispatch table and no method. */
  private isUncustomised(): boolean {
    return this.cells.circle.value === NIL && this.printsPlainly();
  }

  /** Whether an atom gets no function of the dispatch table and no method. */
  private printsPlainly(): boolean {
    const table = this.cells.pprintDispatch.value;
    const mayHaveEntry = this.pretty && !(table instanceof DispatchTable && table.entries.length === 0);
    return !mayHaveEntry && !this.hasMethodsForPlainData();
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
    const table = currentDispatchTable(this);
    if (table.entries.length === 0 && (!(object instanceof Cons) || this.writeOnOneLine(object, stream)))
      return object instanceof Cons;
    const entry = table.find(this.image, object);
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

  /** Most lists fit on the line, and the plain printer is several times quicker. False if nothing was written. */
  private writeOnOneLine(list: Cons, stream: Stream): boolean {
    if (stream instanceof PrettyStream || this.cells.circle.value !== NIL) return false;
    if (!isSmallAndPlain(list) || this.hasMethodsForPlainData()) return false;
    const trial = new StringOutputStream();
    this.image.bind(this.cells.pretty.name, NIL, () => writeBuiltIn(this, list, trial));
    const { text } = trial;
    if (text.includes("\n") || (stream.column ?? 0) + text.length > lineWidth(this, stream)) return false;
    stream.writeText(text);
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
