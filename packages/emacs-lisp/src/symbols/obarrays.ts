// Interning. Any vector can serve as an obarray; its symbols are kept beside it.

import { gensym, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { codesOfText, GeneralVector, keywordPackage, LispSymbol, unsupportedError } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { searchString } from "../regexps/search.ts";
import { asText } from "../support/arguments.ts";
import { wrongType } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { supplierOf } from "../support/supplier.ts";
import { findSymbol, internName, symbolName, symbolsOfObarray } from "../support/symbols.ts";

export const obarrays = new Section();

const state = imageState(() => ({
  standard: new GeneralVector([0]),
  tables: new WeakMap<GeneralVector, Map<string, LispSymbol>>(),
}));

function isObarray(object: Value): object is GeneralVector {
  return object instanceof GeneralVector && object.items.length > 0;
}

/** Nothing for the standard obarray. */
function tableOf(image: Image, given: Value): Map<string, LispSymbol> | undefined {
  if (given === NIL || given === state(image).standard) return undefined;
  if (!isObarray(given)) throw wrongType("vectorp", given);
  // Filling the vector with zeros empties the obarray.
  const table = (given.items[0] === 0 ? undefined : state(image).tables.get(given)) ?? new Map<string, LispSymbol>();
  given.items[0] = NIL;
  state(image).tables.set(given, table);
  return table;
}

/** A name that Emacs starts with is there before anything has read it. */
function findStandard(image: Image, name: string): LispSymbol | undefined {
  return findSymbol(name) ?? (supplierOf(image)?.hasName(name) ? internName(name) : undefined);
}

function find(image: Image, name: Value, given: Value): LispSymbol | undefined {
  const [table, text] = [tableOf(image, given), name instanceof LispSymbol ? symbolName(name) : asText(name)];
  const found = table === undefined ? findStandard(image, text) : table.get(text);
  return name instanceof LispSymbol && found !== name ? undefined : found;
}

obarrays.defineVariable("obarray", (image) => state(image).standard);
obarrays.defineFunction("obarray-make", "&optional size", () => new GeneralVector([0]));
obarrays.defineFunction("obarrayp", "object", (_, object) => isObarray(object));
obarrays.defineFunction(
  "intern-soft",
  "name &optional obarray",
  (image, name, given) => find(image, name, given) ?? NIL,
);

obarrays.defineFunction("intern", "name &optional obarray", (image, name, given) => {
  const [table, text] = [tableOf(image, given), asText(name)];
  if (table === undefined) return internName(text);
  const found = table.get(text) ?? gensym(text);
  table.set(text, found);
  return found;
});

obarrays.defineFunction("unintern", "name &optional obarray", (image, name, given) => {
  const [table, found] = [tableOf(image, given), find(image, name, given)];
  if (found === undefined) return false;
  if (table === undefined) throw unsupportedError`Situ cannot remove ${found} from the standard obarray`;
  return table.delete(symbolName(found));
});

obarrays.defineFunction("mapatoms", "function &optional obarray", (image, visit, given) => {
  const own = tableOf(image, given)?.values();
  const names = own ? [...own] : [NIL, T, ...symbolsOfObarray(), ...keywordPackage.externals.values()];
  for (const name of names) image.toFunction(visit)(name);
  return NIL;
});

obarrays.defineFunction("apropos-internal", "regexp &optional predicate", (image, regexp, predicate) => {
  const names = new Set([...symbolsOfObarray().map(symbolName), ...(supplierOf(image)?.names() ?? [])]);
  const matching = [...names]
    .filter((name: string) => searchString(image, asText(regexp), codesOfText(name), 0) !== undefined)
    .sort()
    .map(internName);
  return listOf(matching.filter((name: Value) => predicate === NIL || image.toFunction(predicate)(name) !== NIL));
});
