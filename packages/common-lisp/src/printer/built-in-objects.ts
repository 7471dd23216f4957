// What the system's own method of `print-object` does for each kind of built-in object.
import {
  isNumber,
  type LispFunction,
  type LispObject,
  lisp,
  listItems,
  listOf,
  NIL,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import {
  Character,
  Cons,
  characterName,
  codesOfText,
  isGraphic,
  LispArray,
  LispSymbol,
  makeString,
  Package,
  showForm,
} from "@situ-lisp/reader/internal";
import { HashTable } from "@situ-lisp/runtime/internal";
import { namestringOf } from "../filenames/namestrings.ts";
import { Pathname } from "../filenames/pathname.ts";
import { Stream } from "../streams/stream.ts";
import { isExternalizable } from "../support/load-forms.ts";
import { writeArray, writeList, writeQuoted, writeString } from "./containers.ts";
import { integerDigits, numberText } from "./number-text.ts";
import type { Printer } from "./printer.ts";
import { symbolText } from "./symbol-text.ts";
import { writeAsForm, writeUnreadable } from "./unreadable.ts";

function characterSyntax({ code }: Character): string {
  // No external format can hold a surrogate.
  if (code >= 0xd800 && code <= 0xdfff) return `#\\U${integerDigits(code, 16)}`;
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
  const body = (): void =>
    printed.deleted ? stream.writeText("(deleted)") : writeQuoted(codesOfText(printed.name), stream);
  writeUnreadable(printer, printed, stream, { type: symbol("package"), body });
}

function writePathname(printer: Printer, pathname: Pathname, stream: Stream): void {
  const { image } = printer;
  const text = namestringOf(pathname);
  if (printer.readably && image.call("equal", pathname, image.call("pathname", makeString(text))) === NIL) {
    writeAsForm(printer, pathname, pathname.loadForms()[0], stream);
    return;
  }
  if (printer.escaping) stream.writeText("#P");
  writeString(printer, codesOfText(text), stream);
}

function writeHashTable(printer: Printer, table: HashTable, stream: Stream): void {
  if (printer.readably) {
    const [creation, filling] = table.loadForms();
    const form = listOf(listItems(filling).map((part: Value) => (part === table ? creation : part)));
    writeAsForm(printer, table, form, stream);
    return;
  }
  const body = (): void =>
    stream.writeText(`:TEST ${showForm(table.testDesignator).toUpperCase()} :COUNT ${table.count}`);
  writeUnreadable(printer, table, stream, { type: symbol("hash-table"), body, identity: true });
}

/** A stream shows its file, so that an error that names the stream names the file. */
function writeStream(printer: Printer, printed: Stream, stream: Stream): void {
  const pathname = printed.typeName === "file-stream" ? printed.pathname : undefined;
  const body = pathname === undefined ? undefined : (): void => printer.print(pathname, stream, true);
  writeUnreadable(printer, printed, stream, { type: symbol(printed.typeName), body, identity: true });
}

function writeOther(printer: Printer, object: LispObject, stream: Stream): void {
  if (object instanceof Package) writePackage(printer, object, stream);
  else if (object instanceof Pathname) writePathname(printer, object, stream);
  else if (object instanceof Stream) writeStream(printer, object, stream);
  else if (object instanceof HashTable) writeHashTable(printer, object, stream);
  else if (printer.readably && isExternalizable(object)) writeAsForm(printer, object, object.loadForms()[0], stream);
  else writeUnreadable(printer, object, stream, { type: symbol(object.typeName), identity: true });
}

export function writeBuiltIn(printer: Printer, object: Value, stream: Stream): void {
  if (typeof object === "number") stream.writeText(numberText(printer, object));
  else if (object instanceof LispSymbol) stream.writeText(symbolText(printer, object));
  else if (object instanceof Cons) writeList(printer, object, stream);
  else if (isNumber(object)) stream.writeText(numberText(printer, object));
  else if (object instanceof LispArray) writeArray(printer, object, stream);
  else if (object instanceof Character) {
    stream.writeText(printer.escaping ? characterSyntax(object) : String.fromCodePoint(object.code));
  } else if (typeof object === "function") writeFunction(printer, object, stream);
  else writeOther(printer, object, stream);
}
