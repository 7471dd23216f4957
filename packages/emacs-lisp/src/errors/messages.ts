import { listItems, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { printValue } from "../printer/printer.ts";
import { asText } from "../support/arguments.ts";
import { getProperty } from "../support/properties.ts";
import { el } from "../support/symbols.ts";

export function conditionsOf(image: Image, name: Value): Value[] {
  return name instanceof LispSymbol ? listItems(getProperty(image, name, el("error-conditions"))) : [];
}

/** As `error-message-string`. */
export function errorMessage(image: Image, { car: name, cdr: data }: Cons): string {
  const items: Value[] = [];
  for (let tail = data; tail instanceof Cons && items.length < 1000; tail = tail.cdr) items.push(tail.car);
  const isFileError = conditionsOf(image, name).includes(el("file-error"));
  const own = name instanceof LispSymbol ? getProperty(image, name, el("error-message")) : name;
  const heading = name === el("error") || (isFileError && items.length > 0) ? items.shift() : own;
  const text = heading instanceof SimpleString ? asText(heading) : "peculiar error";
  const readably = !(isFileError || name === el("end-of-file") || name === el("user-error"));
  const details = items.map((item: Value) => printValue(item, { escape: readably })).join(", ");
  return text === "" || items.length === 0 ? text + details : `${text}: ${details}`;
}
