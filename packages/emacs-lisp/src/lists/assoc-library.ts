// The library `assoc`, which Emacs 28 calls obsolete but older packages still require. Its alists live in variables.
import { car, cdr, list, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { Section } from "../support/section.ts";
import { findPair } from "./traversal.ts";

export const assocLibrary = new Section();

/** `change` is given the first pair with the key, if there is one, and the other pairs. */
function update(
  image: Image,
  variable: Value,
  key: Value,
  change: (found: Value[], others: Value[]) => Value[],
): Value {
  const pairs = listItems(image.value(asSymbol(variable)));
  const index = pairs.findIndex((pair: Value) => equal(car(pair), key));
  const changed = listOf(change(index < 0 ? [] : pairs.splice(index, 1), pairs));
  image.setValue(asSymbol(variable), changed);
  return changed;
}

assocLibrary.defineFunction("aelement", "key value", (_, key, value) => list(new Cons(key, value)));
assocLibrary.defineFunction("aheadsym", "alist", (_, alist) => car(car(alist)));
assocLibrary.defineFunction("anot-head-p", "alist key", (_, alist, key) => !equal(car(car(alist)), key));
assocLibrary.defineFunction("asort", "variable key", (image, variable, key) =>
  update(image, variable, key, (found, others) => [...found, ...others]),
);
assocLibrary.defineFunction("adelete", "variable key", (image, variable, key) =>
  update(image, variable, key, (_, others) => others),
);

assocLibrary.defineFunction("aput", "variable key &optional value", (image, variable, key, value) =>
  update(image, variable, key, ([found], others) => [
    value === NIL && found !== undefined ? found : new Cons(key, value),
    ...others,
  ]),
);

assocLibrary.defineFunction("aget", "alist key &optional nil-is-a-value", (_, alist, key, nilIsValue) => {
  const pair = findPair(alist, (each: Cons) => equal(each.car, key));
  return cdr(pair) === NIL && nilIsValue === NIL ? car(pair) : cdr(pair);
});

assocLibrary.defineFunction("amake", "variable keys &optional values", (image, variable, keys, values) => {
  const given = listItems(values);
  const alist = listOf(listItems(keys).map((key: Value, index: number) => new Cons(key, given[index] ?? NIL)));
  image.setValue(asSymbol(variable), alist);
  return alist;
});
