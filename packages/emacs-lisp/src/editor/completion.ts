// Completing a string from a collection: a list, a hash table, an obarray, or a function that does the work itself.
import { isList, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import {
  type Codes,
  Cons,
  GeneralVector,
  LispSymbol,
  makeString,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { searchString } from "../regexps/search.ts";
import { hasPrefix, sameText } from "../strings/comparison.ts";
import { substringOf } from "../support/annotations.ts";
import { asString, asText } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { isLambdaList } from "../support/function-cells.ts";
import { EmacsHashTable } from "../support/objects.ts";
import { propertyEntries } from "../support/property-runs.ts";
import { emacsFunction, Section } from "../support/section.ts";
import { el, symbolName } from "../support/symbols.ts";

export const completion = new Section();

/** Each with the arguments that a predicate is given for it. */
function entriesOf(image: Image, collection: Value): [key: Value, shown: Value[]][] {
  if (collection instanceof EmacsHashTable)
    return propertyEntries(collection.contents()).map((entry) => [entry[0], entry]);
  const items: Value[] = isList(collection) ? listItems(collection) : [];
  if (collection instanceof GeneralVector)
    image.call(
      el("mapatoms"),
      emacsFunction(image, el("lambda"), "symbol", (_, name) => items.push(name)),
      collection,
    );
  return items.map((item: Value) => [item instanceof Cons ? item.car : item, [item]]);
}

function candidates(
  image: Image,
  collection: Value,
  predicate: Value,
  fits: (codes: Codes, ignoresCase: boolean) => boolean,
): SimpleString[] {
  const ignoresCase = image.value(el("completion-ignore-case"));
  const regexps = listItems(image.value(el("completion-regexp-list"))).map(asText);
  return entriesOf(image, collection).flatMap(([key, shown]): SimpleString[] => {
    const name = key instanceof LispSymbol ? makeString(symbolName(key)) : key;
    if (!(name instanceof SimpleString) || !fits(stringCodes(name), ignoresCase !== NIL)) return [];
    const matches = (regexp: string): boolean =>
      image.bind(
        el("case-fold-search"),
        ignoresCase,
        () => searchString(image, regexp, stringCodes(name), 0) !== undefined,
      );
    return regexps.every(matches) && (predicate === NIL || image.toFunction(predicate)(...shown) !== NIL) ? [name] : [];
  });
}

/** `action` is what tells a function which of the three is wanted. */
function defineCompleter(
  name: string,
  action: Value,
  complete: (image: Image, string: SimpleString, collection: Value, predicate: Value) => Value | boolean,
): void {
  completion.defineFunction(
    name,
    "string collection &optional predicate hide-spaces",
    (image, string, collection, predicate) => {
      const isData =
        collection instanceof EmacsHashTable ||
        collection instanceof GeneralVector ||
        (isList(collection) && !isLambdaList(collection));
      return isData
        ? complete(image, asString(string), collection, predicate)
        : image.toFunction(collection)(asString(string), predicate, action);
    },
  );
}

function completionsOf(image: Image, string: SimpleString, collection: Value, predicate: Value): SimpleString[] {
  return candidates(image, collection, predicate, (codes, ignoresCase) =>
    hasPrefix(codes, stringCodes(string), ignoresCase),
  );
}

defineCompleter("all-completions", T, (...args) => listOf(completionsOf(...args)));
defineCompleter(
  "test-completion",
  el("lambda"),
  (image, string, collection, predicate) =>
    candidates(image, collection, predicate, (codes, ignoresCase) => sameText(codes, stringCodes(string), ignoresCase))
      .length > 0,
);
defineCompleter("try-completion", NIL, (image, string, collection, predicate) => {
  const found = completionsOf(image, string, collection, predicate);
  if (found.length === 0 || found.every((each: Value) => equal(each, string))) return found.length > 0;
  const ignoresCase = image.value(el("completion-ignore-case"));
  const length = found.reduce((shortest: number, each: Value): number => {
    const order = image.call(el("compare-strings"), found[0], 0, shortest, each, 0, shortest, ignoresCase);
    return typeof order === "number" ? Math.abs(order) - 1 : shortest;
  }, found[0].length);
  // Where case is ignored, a whole candidate is the best model, and then one that keeps the case of what was given.
  const merit = (each: SimpleString): number =>
    2 * Number(each.length === length) + Number(hasPrefix(stringCodes(each), stringCodes(string)));
  const best = found.reduce((a: SimpleString, b: SimpleString) => (ignoresCase !== NIL && merit(b) > merit(a) ? b : a));
  return ignoresCase !== NIL && length === string.length && best.length > length
    ? string
    : substringOf(best, 0, length);
});
