// The functions that take any sequence.

import { car, isList, type LispFunction, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpointAt, GeneralVector, listLength, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { joinLists } from "../lists/conses.ts";
import { nthcdr, refuseCycle } from "../lists/traversal.ts";
import { substringOf } from "../support/annotations.ts";
import { asFixnum } from "../support/arguments.ts";
import { CharTable } from "../support/char-table.ts";
import { wrongType } from "../support/errors.ts";
import { LispRecord, largestCharacter } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { arrayElement } from "./arrays.ts";
import {
  asArray,
  concatenateStrings,
  elementsOf,
  isSequence,
  lengthOf,
  sequenceLike,
  storeElements,
  stringOf,
} from "./elements.ts";

export const sequences = new Section();

sequences.defineFunction("sequencep", "object", (_, object) => isSequence(object) || object instanceof CharTable);
sequences.defineFunction("length", "sequence", (_, sequence) => {
  if (sequence instanceof CharTable) return largestCharacter;
  return sequence instanceof LispRecord ? sequence.items.length : lengthOf(sequence);
});

/** A circular list counts as longer than any length up to this. */
const longestUnchecked = 0xffff;

/** The length minus `limit`, or some positive number. A list is walked no further than it has to be. */
function excessLength(sequence: Value, limit: Value): number {
  const wanted = asFixnum(limit);
  if (!(sequence instanceof Cons)) return lengthOf(sequence) - wanted;
  if (wanted > longestUnchecked) refuseCycle(sequence);
  let length = 0;
  for (let tail: Value = sequence; tail instanceof Cons && length <= wanted; tail = tail.cdr) checkpointAt(length++);
  return length - wanted;
}

sequences.defineFunction("length<", "sequence length", (_, sequence, length) => excessLength(sequence, length) < 0);
sequences.defineFunction("length=", "sequence length", (_, sequence, length) => excessLength(sequence, length) === 0);
sequences.defineFunction("length>", "sequence length", (_, sequence, length) => excessLength(sequence, length) > 0);

sequences.defineFunction("elt", "sequence n", (_, sequence, n) =>
  isList(sequence) ? car(nthcdr(n, sequence)) : arrayElement(asArray(sequence, "sequencep"), n),
);

sequences.defineFunction("copy-sequence", "sequence", (_, sequence) => {
  if (sequence instanceof SimpleString) return substringOf(sequence);
  if (sequence instanceof CharTable) return sequence.copy();
  return sequence instanceof LispRecord
    ? new LispRecord(sequence.items.slice())
    : sequenceLike(sequence, elementsOf(sequence));
});
sequences.defineFunction("reverse", "sequence", (_, sequence) =>
  sequenceLike(sequence, elementsOf(sequence).reverse()),
);

function cellsOf(list: Value): Cons[] {
  const cells: Cons[] = [];
  listLength(list);
  for (let tail = list; tail instanceof Cons; tail = tail.cdr) cells.push(tail);
  return cells;
}

/** Links the conses of a list in a new order. Each keeps its element, which programs can see. */
function relink(cells: readonly Cons[]): Value {
  return cells.reduceRight((tail: Value, cell: Cons): Value => {
    cell.cdr = tail;
    return cell;
  }, NIL);
}

sequences.defineFunction("nreverse", "sequence", (_, sequence) => {
  if (isList(sequence)) return relink(cellsOf(sequence).reverse());
  const reversed = elementsOf(asArray(sequence)).reverse();
  return sequence instanceof SimpleString ? stringOf(reversed) : storeElements(sequence, reversed);
});

/** A stable merge sort. JavaScript's own needs a three-way comparison, which would take two calls of a predicate. */
export function mergeSort<Item>(items: Item[], precedes: (a: Item, b: Item) => boolean): Item[] {
  if (items.length < 2) return items;
  const middle = items.length >> 1;
  return merge(mergeSort(items.slice(0, middle), precedes), mergeSort(items.slice(middle), precedes), precedes);
}

export function merge<Item>(
  left: readonly Item[],
  right: readonly Item[],
  precedes: (a: Item, b: Item) => boolean,
): Item[] {
  const merged: Item[] = [];
  for (let a = 0, b = 0; a < left.length || b < right.length; ) {
    merged.push(a === left.length || (b < right.length && precedes(right[b], left[a])) ? right[b++] : left[a++]);
  }
  return merged;
}

/** Sorts a sequence in place. */
export function sortSequence(sequence: Value, precedes: (a: Value, b: Value) => boolean): Value {
  if (!isList(sequence)) return storeElements(sequence, mergeSort(elementsOf(sequence), precedes));
  return relink(mergeSort(cellsOf(sequence), (a: Cons, b: Cons) => precedes(a.car, b.car)));
}

/** The function of a designator, which is looked up only if it is called, as a sequence may be empty. */
export function lazyFunction(image: Image, designator: Value): LispFunction {
  return typeof designator === "function" ? designator : (...args: Value[]) => image.toFunction(designator)(...args);
}

sequences.defineFunction("sort", "sequence predicate", (image, sequence, predicate) => {
  if (!(isList(sequence) || sequence instanceof GeneralVector)) throw wrongType("list-or-vector-p", sequence);
  const precedes = lazyFunction(image, predicate);
  return sortSequence(sequence, (a, b) => precedes(a, b) !== NIL);
});

export function mapElements(image: Image, designator: Value, sequence: Value): Value[] {
  const map = lazyFunction(image, designator);
  return elementsOf(sequence).map((element: Value) => map(element));
}

sequences.defineFunction("mapcar", "function sequence", (image, map, sequence) =>
  listOf(mapElements(image, map, sequence)),
);
sequences.defineFunction("mapcan", "function sequence", (image, map, sequence) =>
  joinLists(mapElements(image, map, sequence)),
);

sequences.defineFunction("mapc", "function sequence", (image, map, sequence) => {
  mapElements(image, map, sequence);
  return sequence;
});

export function joinStrings(parts: readonly Value[], separator: Value): SimpleString {
  return concatenateStrings(parts.flatMap((part: Value, index: number) => (index === 0 ? [part] : [separator, part])));
}

sequences.defineFunction("mapconcat", "function sequence separator", (image, map, sequence, separator) =>
  joinStrings(mapElements(image, map, sequence), separator),
);
