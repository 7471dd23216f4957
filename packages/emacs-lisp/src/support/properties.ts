// Symbols' property lists. What the library says of a symbol is copied into an image when it first asks.

import { type LispSymbol, list, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, Namespace } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { supplierOf } from "./supplier.ts";
import { el } from "./symbols.ts";

export type BuiltinProperty = readonly [property: LispSymbol, initialValue: (image: Image) => Value];

export const builtinProperties = new Namespace<readonly BuiltinProperty[]>("built-in property");

const CLASS = el("cl--class");
const seeded = imageState(() => new Set<LispSymbol>());

export function symbolPlist(image: Image, name: LispSymbol): Value {
  const builtin = image.definitions.get(builtinProperties, name);
  if (builtin !== undefined && !seeded(image).has(name)) {
    seeded(image).add(name);
    for (const [property, initialValue] of builtin) storeProperty(image, name, property, initialValue(image));
  }
  supplierOf(image)?.supplyProperties(name);
  return image.cell(name).properties;
}

function findProperty(image: Image, name: LispSymbol, property: Value): Value | undefined {
  for (let tail = symbolPlist(image, name); tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    if (tail.car === property) return tail.cdr.car;
    checkpoint();
  }
  return undefined;
}

function storeProperty(image: Image, name: LispSymbol, property: Value, value: Value): void {
  let last: Cons | undefined;
  for (let tail = symbolPlist(image, name); tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    checkpoint();
    last = tail.cdr;
    if (tail.car === property) {
      last.car = value;
      return;
    }
  }
  if (last === undefined) image.cell(name).properties = list(property, value);
  else last.cdr = list(property, value);
}

export function getProperty(image: Image, name: LispSymbol, property: Value): Value {
  if (property === CLASS) supplierOf(image)?.supplyClass(name);
  const value = findProperty(image, name, property);
  image.observer?.consultProperty(name, property, value);
  return value ?? NIL;
}

export function putProperty(image: Image, name: LispSymbol, property: Value, value: Value): void {
  storeProperty(image, name, property, value);
  image.observer?.defineProperty(name, property, value);
}
