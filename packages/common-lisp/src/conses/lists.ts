// Building, measuring, joining and cutting lists.

import { eql, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  arraySizeLimit,
  Cons,
  checkpoint,
  checkpointAt,
  errorOf,
  ListBuilder,
  listOnto,
  measureList,
  typeError,
} from "@situ-lisp/reader/internal";
import { asCons, asCount, asList } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineShortCut, longestUnchecked } from "../support/short-cuts.ts";
import { nthcdr } from "./accessors.ts";

export const lists = new Section();

lists.defineFunction("list", "&rest objects", (_, objects) => listOf(objects));

lists.defineFunction("list*", "object &rest objects", (_, object, objects) => {
  return objects.length === 0 ? object : new Cons(object, listOnto(objects.slice(0, -1), objects[objects.length - 1]));
});

export function filledList(length: number, element: Value): Value {
  let list: Value = NIL;
  for (let count = 0; count < length; count++) {
    checkpointAt(count);
    list = new Cons(element, list);
  }
  return list;
}

lists.defineFunction("make-list", "size &key initial-element", (_, size, { initialElement = NIL }) => {
  if (asCount(size) >= arraySizeLimit)
    throw errorOf("storage-condition")`A list must have fewer than ${arraySizeLimit} elements.`;
  return filledList(asCount(size), initialElement);
});

/** The number of conses in a proper or dotted list. */
function countConses(list: Value): number {
  const measure = measureList(asList(list));
  if (measure === undefined) throw typeError(list, "null");
  return measure.length;
}

/** A copy of the first `count` conses of a list, ending in `tail`. */
function copyPrefix(list: Value, count: number, tail: Value): Value {
  const copy = new ListBuilder();
  for (let cell = list, copied = 0; copied < count && cell instanceof Cons; cell = cell.cdr, copied++)
    copy.add(cell.car);
  return copy.finish(tail);
}

function copyList(list: Value): Value {
  const copy = new ListBuilder();
  let tail: Value = asList(list);
  for (; tail instanceof Cons; tail = tail.cdr) copy.add(tail.car);
  return copy.finish(tail);
}

lists.defineFunction("copy-list", "list", (_, list) => copyList(list));

lists.defineFunction("list-length", "list", (_, list) => {
  const measure = measureList(list);
  if (measure !== undefined) asList(measure.tail);
  return measure?.length ?? NIL;
});

lists.defineFunction("append", "&rest lists", (_, parts) => {
  const result = new ListBuilder();
  for (let index = 0; index < parts.length - 1; index++) {
    let tail = parts[index];
    for (; tail instanceof Cons; tail = tail.cdr) result.add(tail.car);
    asList(tail);
  }
  return result.finish(parts.length === 0 ? NIL : parts[parts.length - 1]);
});

defineShortCut(lists, "append", (list, rest) => {
  if (!(list instanceof Cons)) return list === NIL ? rest : undefined;
  const first = new Cons(list.car, rest);
  let tail = list.cdr;
  for (let last = first, count = 0; tail instanceof Cons; count++, tail = tail.cdr) {
    checkpointAt(count);
    const cell = new Cons(tail.car, rest);
    last.cdr = cell;
    last = cell;
  }
  return tail === NIL ? first : undefined;
});

export function nconc(parts: readonly Value[]): Value {
  let result = parts.length === 0 ? NIL : parts[parts.length - 1];
  for (let index = parts.length - 2; index >= 0; index--) {
    let last = asList(parts[index]);
    if (!(last instanceof Cons)) continue;
    for (let turn = 0; last.cdr instanceof Cons; last = last.cdr) checkpointAt(turn++);
    last.cdr = result;
    result = parts[index];
  }
  return result;
}

lists.defineFunction("nconc", "&rest lists", (_, parts) => nconc(parts));
lists.defineFunction("%nconc-all", "lists", (_, parts) => nconc(listItems(parts)));

function revappend(list: Value, tail: Value): Value {
  let result = tail;
  for (let cell = asList(list); cell instanceof Cons; cell = asList(cell.cdr)) result = new Cons(cell.car, result);
  return result;
}

function nreconc(list: Value, tail: Value): Value {
  let result = tail;
  for (let cell = asList(list); cell instanceof Cons; ) {
    const next = asList(cell.cdr);
    cell.cdr = result;
    result = cell;
    cell = next;
  }
  return result;
}

lists.defineFunction("revappend", "list tail", (_, list, tail) => revappend(list, tail));
lists.defineFunction("nreconc", "list tail", (_, list, tail) => nreconc(list, tail));

lists.defineFunction("last", "list &optional n", (_, list, n = 1) => nthcdr(countConses(list) - asCount(n), list));

defineShortCut(lists, "last", (list) => {
  if (!(list instanceof Cons)) return undefined;
  let last = list;
  for (let count = 0; last.cdr instanceof Cons; last = last.cdr) if (++count > longestUnchecked) return undefined;
  return last;
});

lists.defineFunction("butlast", "list &optional n", (_, list, n = 1) =>
  copyPrefix(list, countConses(list) - asCount(n), NIL),
);

lists.defineFunction("nbutlast", "list &optional n", (_, list, n = 1) => {
  const kept = countConses(list) - asCount(n);
  if (kept <= 0) return NIL;
  asCons(nthcdr(kept - 1, list)).cdr = NIL;
  return list;
});

lists.defineFunction("ldiff", "list object", (_, list, object) => {
  const copy = new ListBuilder();
  let tail: Value = asList(list);
  for (; tail instanceof Cons && tail !== object; tail = tail.cdr) copy.add(tail.car);
  return copy.finish(eql(tail, object) ? NIL : tail);
});

lists.defineFunction("tailp", "object list", (_, object, list) => {
  let tail = list;
  for (; tail instanceof Cons && tail !== object; tail = tail.cdr) checkpoint();
  return eql(tail, object);
});
