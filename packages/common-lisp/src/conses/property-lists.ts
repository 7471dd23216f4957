// Property lists. The places `getf` and `remf` expand into the internal functions here.

import { listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, errorOf } from "@situ-lisp/reader/internal";
import { asCons, asList } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineShortCut, longestUnchecked } from "../support/short-cuts.ts";

export const propertyLists = new Section();

/** The cons that holds the value of the indicator in `cell`. */
function valueCell(cell: Cons, plist: Value): Cons {
  if (cell.cdr instanceof Cons) return cell.cdr;
  throw errorOf("type-error", { datum: cell.cdr, "expected-type": symbol("cons") })`${plist} is not a property list.`;
}

/** The tail of a property list that starts with an indicator. */
export function findProperty(plist: Value, indicator: Value): Cons | undefined {
  for (let tail = asList(plist); tail instanceof Cons; ) {
    const value = valueCell(tail, plist);
    if (tail.car === indicator) return tail;
    tail = asList(value.cdr);
  }
  return undefined;
}

export function getProperty(plist: Value, indicator: Value): Value | undefined {
  const tail = findProperty(plist, indicator);
  return tail && asCons(tail.cdr).car;
}

/** Returns the property list, which is a new one if it lacked the indicator. */
export function putProperty(plist: Value, indicator: Value, value: Value): Value {
  const tail = findProperty(plist, indicator);
  if (tail === undefined) return new Cons(indicator, new Cons(value, plist));
  asCons(tail.cdr).car = value;
  return plist;
}

/** Returns the property list without the indicator's first entry, or nothing if it has none. */
export function removeProperty(plist: Value, indicator: Value): Value | undefined {
  const tail = findProperty(plist, indicator);
  if (tail === undefined) return undefined;
  const rest = asCons(tail.cdr).cdr;
  if (tail === plist) return rest;
  let before = asCons(plist);
  while (before.cdr !== tail) before = asCons(before.cdr);
  before.cdr = rest;
  return plist;
}

propertyLists.defineFunction("getf", "plist indicator &optional default", (_, plist, indicator, fallback = NIL) => {
  return getProperty(plist, indicator) ?? fallback;
});

defineShortCut(
  propertyLists,
  "getf",
  (plist, indicator, fallback = NIL) => {
    let tail = plist;
    for (let count = 0; tail instanceof Cons && tail.cdr instanceof Cons && count < longestUnchecked; count++) {
      if (tail.car === indicator) return tail.cdr.car;
      tail = tail.cdr.cdr;
    }
    return tail === NIL ? fallback : undefined;
  },
  1,
);

propertyLists.defineFunction("get-properties", "plist indicators", (_, plist, indicators) => {
  const wanted = listItems(indicators);
  for (let tail = asList(plist); tail instanceof Cons; ) {
    const value = valueCell(tail, plist);
    if (wanted.includes(tail.car)) return [tail.car, value.car, tail];
    tail = asList(value.cdr);
  }
  return [NIL, NIL, NIL];
});

propertyLists.defineFunction("%put-property", "plist indicator value", (_, plist, indicator, value) => {
  return putProperty(plist, indicator, value);
});

propertyLists.defineFunction("%remove-property", "plist indicator", (_, plist, indicator) => {
  const shorter = removeProperty(plist, indicator);
  return shorter === undefined ? [plist, NIL] : [shorter, T];
});
