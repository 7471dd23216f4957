// A symbol's value and its function definition.

import { globalVariables } from "@situ-lisp/expander/internal";
import { isKeyword, NIL, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { hasFunction, indirectFunction, setSymbolFunction, symbolFunction } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { elisp } from "../support/symbols.ts";

export const cells = new Section();

function setValue(image: Image, name: Value, value: Value | undefined): void {
  if (isKeyword(name) && value === name) return;
  if (image.cell(asSymbol(name)).constant) throw signal("setting-constant", name);
  image.setValue(asSymbol(name), value);
}

cells.defineFunction("symbol-value", "symbol", (image, name) => image.value(asSymbol(name)));
cells.defineFunction("boundp", "symbol", (image, name) => image.cell(asSymbol(name)).value !== undefined);

cells.defineFunction("set", "symbol value", (image, name, value) => {
  setValue(image, name, value);
  return value;
});

cells.defineFunction("makunbound", "symbol", (image, name) => {
  setValue(image, name, undefined);
  return name;
});

cells.defineFunction("special-variable-p", "symbol", (image, name) => {
  return image.definitions.get(globalVariables, asSymbol(name)) !== undefined || image.cell(asSymbol(name)).constant;
});

cells.defineMacro("bound-and-true-p", "variable", (_, name) => elisp`(and (boundp '${name}) (symbol-value '${name}))`);

cells.defineFunction("symbol-function", "symbol", (image, name) => symbolFunction(image, asSymbol(name)));
cells.defineFunction(
  "fboundp",
  "symbol",
  (image, name) => hasFunction(image, asSymbol(name)) || symbolFunction(image, asSymbol(name)) !== NIL,
);
cells.defineFunction("indirect-function", "object &optional noerror", (image, object) =>
  indirectFunction(image, object),
);

cells.defineFunction("fset", "symbol definition", (image, name, definition) => {
  setSymbolFunction(image, asSymbol(name), definition);
  return definition;
});

cells.defineFunction("fmakunbound", "symbol", (image, name) => {
  setSymbolFunction(image, asSymbol(name), NIL);
  return name;
});
