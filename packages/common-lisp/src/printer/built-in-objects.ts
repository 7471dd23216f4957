// What the system's own method of `print-object` does for each kind of built-in object.
import {
  Character,
  Cons,
  characterName,
  isGraphic,
  isNumber,
  LispArray,
  type LispFunction,
  type LispObject,
  LispSymbol,
  lisp,
  makeString,
  NIL,
  Package,
  stringText,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Stream } from "../streams/stream.ts";
import { isExternalizable } from "../support/load-forms.ts";
import { stringLiteral, writeArray, writeList } from "./containers.ts";
import { numberText } from "./number-text.ts";
import type { Printer } from "./printer.ts";
import { symbolText } from "./symbol-text.ts";
import { writeAsForm, writeUnreadable } from "./unreadable.ts";

export function characterSyntax({ code }: Character): string {
  return `#\\${isGraphic(code) ? String.fromCodePoint(code) : characterName(code)}`;
}

function writeFunction(printer: Printer, printed: LispFunction, stream: Stream): void {
  const name = printed.description?.name ?? NIL;
  const body = name === NIL ? undefined : (): void => printer.print(name, stream, true);
  writeUnreadable(printer, printed, stream, {
    type: symbol("function"),
    body,
    identity: !(name instanceof LispSymbol && body),
  });
}

function writePackage(printer: Printer, printed: Package, stream: Stream): void {
  if (printer.readably && !printed.deleted) {
    writeAsForm(printer, printed, lisp`(find-package ${makeString(printed.name)})`, stream);
    return;
  }
  const body = (): void => stream.writeText(printed.deleted ? "(deleted)" : stringLiteral(printed.name));
  writeUnreadable(printer, printed, stream, { type: symbol("package"), body });
}

function writePathname(printer: Printer, pathname: LispObject, stream: Stream): void {
  const text = stringText(printer.image.call("namestring", pathname));
  stream.writeText(printer.escaping ? `#P${stringLiteral(text)}` : text);
}

function writeOther(printer: Printer, object: LispObject, stream: Stream): void {
  const { typeName } = object;
  if (typeName === "pathname" || typeName === "logical-pathname") writePathname(printer, object, stream);
  else if (printer.readably && isExternalizable(object)) writeAsForm(printer, object, object.loadForms()[0], stream);
  else writeUnreadable(printer, object, stream, { type: symbol(typeName), identity: true });
}

export function writeBuiltIn(printer: Printer, object: Value, stream: Stream): void {
  if (object instanceof LispSymbol) stream.writeText(symbolText(printer, object));
  else if (object instanceof Cons) writeList(printer, object, stream);
  else if (isNumber(object)) stream.writeText(numberText(printer, object));
  else if (object instanceof LispArray) writeArray(printer, object, stream);
  else if (object instanceof Character) {
    stream.writeText(printer.escaping ? characterSyntax(object) : String.fromCodePoint(object.code));
  } else if (typeof object === "function") writeFunction(printer, object, stream);
  else if (object instanceof Package) writePackage(printer, object, stream);
  else writeOther(printer, object, stream);
}
