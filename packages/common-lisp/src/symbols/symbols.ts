// The parts of a symbol. Its value and property list are in a cell of the image.

import { isKeyword, NIL } from "@situ-lisp/reader";
import { LispSymbol, nameString } from "@situ-lisp/reader/internal";
import { getProperty, putProperty, removeProperty } from "../conses/property-lists.ts";
import { asList, asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";

export const symbols = new Section();

symbols.defineFunction("symbolp", "object", (_, object) => object instanceof LispSymbol);
symbols.defineFunction("keywordp", "object", (_, object) => isKeyword(object));
symbols.defineFunction("symbol-name", "symbol", (_, name) => nameString(asSymbol(name)));
defineShortCut(symbols, "symbol-name", (name) => (name instanceof LispSymbol ? nameString(name) : undefined));
symbols.defineFunction("symbol-package", "symbol", (_, name) => asSymbol(name).home ?? NIL);

symbols.defineFunction("boundp", "symbol", (image, name) => image.cell(asSymbol(name)).value !== undefined);
symbols.defineFunction("symbol-value", "symbol", (image, name) => image.value(asSymbol(name)));

symbols.defineFunction("(setf symbol-value)", "value symbol", (image, value, name) => {
  image.setValue(asSymbol(name), value);
  return value;
});

symbols.defineFunction("set", "symbol value", (image, name, value) => {
  image.setValue(asSymbol(name), value);
  return value;
});

symbols.defineFunction("makunbound", "symbol", (image, name) => {
  image.setValue(asSymbol(name), undefined);
  return name;
});

symbols.defineFunction("symbol-plist", "symbol", (image, name) => image.cell(asSymbol(name)).properties);

symbols.defineFunction("(setf symbol-plist)", "plist symbol", (image, plist, name) => {
  image.cell(asSymbol(name)).properties = asList(plist);
  return plist;
});

symbols.defineFunction("get", "symbol indicator &optional default", (image, name, indicator, fallback = NIL) => {
  const value = getProperty(image.cell(asSymbol(name)).properties, indicator);
  image.observer?.consultProperty(asSymbol(name), indicator, value);
  return value ?? fallback;
});

symbols.defineFunction("(setf get)", "value symbol indicator &optional default", (image, value, name, indicator) => {
  const cell = image.cell(asSymbol(name));
  cell.properties = putProperty(cell.properties, indicator, value);
  image.observer?.defineProperty(cell.name, indicator, value);
  return value;
});

symbols.defineFunction("remprop", "symbol indicator", (image, name, indicator) => {
  const cell = image.cell(asSymbol(name));
  const shorter = removeProperty(cell.properties, indicator);
  if (shorter === undefined) return false;
  cell.properties = shorter;
  image.observer?.defineProperty(cell.name, indicator, undefined);
  return true;
});
