// One merge sort serves `sort` and `stable-sort`. JavaScript's own wants a three-way comparison, which would take two
// calls of a Lisp predicate.

import { isList, type LispFunction, type List, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, ListBuilder } from "@situ-lisp/reader/internal";
import { compareReals, functionToRepeat, type Image } from "@situ-lisp/runtime/internal";
import { isStringLess } from "../strings/comparison.ts";
import { asList } from "../support/arguments.ts";
import { type Comparison, keyFunction, libraryFunctionName } from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { sequenceOfType } from "./result-types.ts";
import { spanOf } from "./span.ts";

export const sorting = new Section();

const LIST = symbol("list");

const ascending: Comparison = (a, b) =>
  typeof a === "number" && typeof b === "number" ? a < b : compareReals(a, b) < 0;
const descending: Comparison = (a, b) =>
  typeof a === "number" && typeof b === "number" ? a > b : compareReals(a, b) > 0;

const commonOrders = new Map<Value | undefined, Comparison>([
  [symbol("<"), ascending],
  [symbol(">"), descending],
  [symbol("string<"), isStringLess],
]);

function orderOf(image: Image, designator: Value): Comparison {
  const common = commonOrders.get(libraryFunctionName(designator));
  if (common !== undefined) return common;
  const predicate = functionToRepeat(image, designator, 2);
  return (a, b) => predicate(a, b) !== NIL;
}

/** Merges the runs of `source` on either side of `middle` into the same places of `target`. Ties go to the left. */
function mergeRuns<Item>(
  source: readonly Item[],
  target: Item[],
  start: number,
  middle: number,
  end: number,
  precedes: (a: Item, b: Item) => boolean,
): void {
  checkpoint(end - start);
  let left = start;
  let right = middle;
  let next = start;
  while (left < middle && right < end)
    target[next++] = precedes(source[right], source[left]) ? source[right++] : source[left++];
  while (left < middle) target[next++] = source[left++];
  while (right < end) target[next++] = source[right++];
}

/** Sorts a range into `target`. Both arrays must hold the range's items at first. */
function mergeSort<Item>(
  scratch: Item[],
  target: Item[],
  start: number,
  end: number,
  precedes: (a: Item, b: Item) => boolean,
): void {
  if (end - start <= 2) {
    if (end - start === 2 && precedes(scratch[start + 1], scratch[start])) {
      target[start] = scratch[start + 1];
      target[start + 1] = scratch[start];
    }
    return;
  }
  const middle = (start + end) >>> 1;
  mergeSort(target, scratch, start, middle, precedes);
  mergeSort(target, scratch, middle, end, precedes);
  mergeRuns(scratch, target, start, middle, end, precedes);
}

function sorted<Item>(items: Item[], precedes: (a: Item, b: Item) => boolean): Item[] {
  mergeSort(items.slice(), items, 0, items.length, precedes);
  return items;
}

/** Each key is computed once. */
function sortedByKey(elements: readonly Value[], key: LispFunction, precedes: Comparison): Value[] {
  const keyed = elements.map((element: Value) => ({ element, key: key(element) }));
  return sorted(keyed, (a, b) => precedes(a.key, b.key)).map(({ element }) => element);
}

/** From here on, copying fixnums to where the engine can sort them without any call is worth while. */
const fewestForEngine = 64;

function sortedByValue(elements: Value[], precedes: Comparison): Value[] {
  const isNumeric = precedes === ascending || precedes === descending;
  if (!isNumeric || elements.length < fewestForEngine || !elements.every(isSmallInteger))
    return sorted(elements, precedes);
  checkpoint(elements.length);
  const integers = new Int32Array(elements).sort();
  if (precedes === descending) integers.reverse();
  for (let index = 0; index < integers.length; index++) elements[index] = integers[index];
  return elements;
}

function isSmallInteger(value: Value): value is number {
  return typeof value === "number" && (value | 0) === value;
}

for (const name of ["sort", "stable-sort"]) {
  sorting.defineFunction(name, "sequence predicate &key key", (image, sequence, predicate, keys) => {
    const span = spanOf(sequence);
    const elements = span.elements();
    if (elements.length < 2) return sequence;
    const precedes = orderOf(image, predicate);
    const key = keyFunction(image, keys.key);
    span.store(key === undefined ? sortedByValue(elements, precedes) : sortedByKey(elements, key, precedes));
    return sequence;
  });
}

/** The result shares what is left of one list when the other has run out. */
function mergeLists(first: List, second: List, precedes: Comparison): Value {
  const merged = new ListBuilder();
  let left = first;
  let right = second;
  while (left instanceof Cons && right instanceof Cons) {
    const isRight = precedes(right.car, left.car);
    merged.add(isRight ? right.car : left.car);
    if (isRight) right = asList(right.cdr);
    else left = asList(left.cdr);
  }
  return merged.finish(left === NIL ? right : left);
}

sorting.defineFunction(
  "merge",
  "result-type sequence-1 sequence-2 predicate &key key",
  (image, type, first, second, predicate, keys) => {
    const order = orderOf(image, predicate);
    const key = keyFunction(image, keys.key);
    const precedes: Comparison = key === undefined ? order : (a, b) => order(key(a), key(b));
    if (type === LIST && isList(first) && isList(second)) return mergeLists(first, second, precedes);
    const left = spanOf(first).elements();
    const both = left.concat(spanOf(second).elements());
    const merged: Value[] = [];
    mergeRuns(both, merged, 0, left.length, both.length, precedes);
    return sequenceOfType(image, type, merged);
  },
);
