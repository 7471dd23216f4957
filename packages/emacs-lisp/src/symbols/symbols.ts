// Symbols, their names and their property lists.
import { gensym, isKeyword, NIL, T } from "@situ-lisp/reader";
import { LispSymbol, makeString, SimpleString } from "@situ-lisp/reader/internal";
import { asFixnum, asSymbol, asText } from "../support/arguments.ts";
import { symbolFunction } from "../support/function-cells.ts";
import { getProperty, putProperty, symbolPlist } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, findSymbol, internName, symbolName } from "../support/symbols.ts";

export const symbols = new Section();

symbols.defineConstant("nil", NIL);
symbols.defineConstant("t", T);
symbols.defineVariable("gensym-counter", () => 0);

symbols.defineFunction("symbolp", "object", (_, object) => object instanceof LispSymbol);
symbols.defineFunction("keywordp", "object", (_, object) => isKeyword(object));
symbols.defineFunction("booleanp", "object", (_, object) => object === NIL || object === T);
symbols.defineFunction("symbol-name", "symbol", (_, name) => makeString(symbolName(asSymbol(name))));
symbols.defineFunction("make-symbol", "name", (_, name) => gensym(asText(name)));

symbols.defineFunction("gensym", "&optional prefix", (image, prefix) => {
  const count = asFixnum(image.value(el("gensym-counter")));
  image.setValue(el("gensym-counter"), count + 1);
  return gensym(`${prefix === NIL ? "g" : prefix instanceof LispSymbol ? symbolName(prefix) : asText(prefix)}${count}`);
});

symbols.defineFunction("get", "symbol property", (image, name, property) =>
  getProperty(image, asSymbol(name), property),
);

symbols.defineFunction("put", "symbol property value", (image, name, property, value) => {
  putProperty(image, asSymbol(name), property, value);
  return value;
});

symbols.defineFunction("symbol-plist", "symbol", (image, name) => symbolPlist(image, asSymbol(name)));

symbols.defineFunction("setplist", "symbol plist", (image, name, plist) => {
  // Asking for the old list keeps the library's properties from being added to the new one.
  symbolPlist(image, asSymbol(name));
  image.cell(asSymbol(name)).properties = plist;
  return plist;
});

symbols.defineAlias("function-put", "put");
symbols.defineAlias("define-symbol-prop", "put");

symbols.defineFunction("function-get", "function property &optional autoload", (image, start, property) => {
  const seen = new Set<LispSymbol>([NIL]);
  for (let name = start; name instanceof LispSymbol && !seen.has(name); name = symbolFunction(image, name)) {
    const value = getProperty(image, name, property);
    if (value !== NIL) return value;
    seen.add(name);
  }
  return NIL;
});

symbols.defineVariable("cl--gensym-counter", () => 0);

symbols.defineFunction("cl-gensym", "&optional prefix", (image, prefix) => {
  const count = typeof prefix === "number" ? prefix : asFixnum(image.value(el("cl--gensym-counter")));
  if (typeof prefix !== "number") image.setValue(el("cl--gensym-counter"), count + 1);
  return gensym(`${prefix instanceof SimpleString ? asText(prefix) : "G"}${count}`);
});

symbols.defineFunction("cl-gentemp", "&optional prefix", (_, prefix) => {
  const stem = prefix instanceof SimpleString ? asText(prefix) : "T";
  let count = 0;
  while (findSymbol(stem + count) !== undefined) count++;
  return internName(stem + count);
});

symbols.defineFunction("documentation-property", "symbol property &optional raw", (image, name, property) =>
  image.call(el("eval"), getProperty(image, asSymbol(name), property), T),
);
