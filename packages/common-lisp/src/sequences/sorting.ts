// One merge sort serves `sort` and `stable-sort`. JavaScript's own wants a three-way comparison, which would take two
// calls of a Lisp predicate.

import { checkpoint, NIL, symbol, type Value } from "@situ-lisp/reader/internal";
import { compareReals, functionToRepeat, type Image } from "@situ-lisp/runtime/internal";
import { isStringLess } from "../strings/comparison.ts";
import { type Comparison, globalFunctionName, keyFunction } from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { sequenceOfType } from "./result-types.ts";
import { spanOf } from "./span.ts";

export const sorting = new Section();

const commonOrders = new Map<Value | undefined, Comparison>([
  [symbol("<"), (a, b) => compareReals(a, b) < 0],
  [symbol(">"), (a, b) => compareReals(a, b) > 0],
  [symbol("string<"), isStringLess],
]);

function orderOf(image: Image, designator: Value): Comparison {
  const predicate = functionToRepeat(image, designator, 2);
  return commonOrders.get(globalFunctionName(image, designator)) ?? ((a, b) => predicate(a, b) !== NIL);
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
  if (end - start < 2) return;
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
function sortedByKey(elements: readonly Value[], key: (element: Value) => Value, precedes: Comparison): Value[] {
  const keyed = elements.map((element: Value) => ({ element, key: key(element) }));
  return sorted(keyed, (a, b) => precedes(a.key, b.key)).map(({ element }) => element);
}

for (const name of ["sort", "stable-sort"]) {
  sorting.defineFunction(name, "sequence predicate &key key", (image, sequence, predicate, { key = NIL }) => {
    const span = spanOf(sequence);
    const elements = span.elements();
    if (elements.length < 2) return sequence;
    const precedes = orderOf(image, predicate);
    span.store(key === NIL ? sorted(elements, precedes) : sortedByKey(elements, keyFunction(image, key), precedes));
    return sequence;
  });
}

sorting.defineFunction(
  "merge",
  "result-type sequence-1 sequence-2 predicate &key key",
  (image, type, first, second, predicate, keys) => {
    const precedes = orderOf(image, predicate);
    const key = keyFunction(image, keys.key);
    const left = spanOf(first).elements();
    const both = left.concat(spanOf(second).elements());
    const merged: Value[] = [];
    mergeRuns(both, merged, 0, left.length, both.length, (a, b) => precedes(key(a), key(b)));
    return sequenceOfType(image, type, merged);
  },
);
