// cl-lib's functions that search, change and order sequences.
import { isList, NIL, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { type BinaryPredicate, deleteFromList } from "../lists/traversal.ts";
import { elementsOf, sequenceLike, storeElements } from "../sequences/elements.ts";
import { sequenceOfType } from "../sequences/seq.ts";
import { lazyFunction, merge, sortSequence } from "../sequences/sequences.ts";
import { Section } from "../support/section.ts";
import {
  familyOf,
  keyedTestOf,
  keyOf,
  type RangeKeywords,
  rangeOf,
  selectIndices,
  type TestKeywords,
} from "./keywords.ts";

export const clSequences = new Section();

const selecting = "item sequence &key test test-not key start end from-end count if if-not";

function removeAt(sequence: Value, indices: readonly number[], inPlace: boolean): Value {
  if (indices.length === 0) return sequence;
  const removed = new Set(indices);
  let position = 0;
  const isRemoved = (): boolean => removed.has(position++);
  if (inPlace && isList(sequence)) return deleteFromList(sequence, isRemoved);
  return sequenceLike(
    sequence,
    elementsOf(sequence).filter(() => !isRemoved()),
  );
}

function defineFamily(
  family: string,
  limit: RangeKeywords,
  result: (indices: number[], items: Value[], sequence: Value) => Value,
): void {
  for (const [name, selectorOf] of familyOf(family)) {
    clSequences.defineFunction(name, selecting, (image, item, sequence, keywords) => {
      const items = elementsOf(sequence);
      return result(
        selectIndices(items, selectorOf(image, item, keywords), { ...keywords, ...limit }),
        items,
        sequence,
      );
    });
  }
}

defineFamily("cl-find", { count: 1 }, ([index], items) => items[index] ?? NIL);
defineFamily("cl-position", { count: 1 }, (indices) => indices[0] ?? NIL);
defineFamily("cl-count", { count: NIL }, (indices) => indices.length);
defineFamily("cl-remove", {}, (indices, _, sequence) => removeAt(sequence, indices, false));
defineFamily("cl-delete", {}, (indices, _, sequence) => removeAt(sequence, indices, true));

for (const [family, store] of Object.entries({ "cl-substitute": sequenceLike, "cl-nsubstitute": storeElements })) {
  for (const [name, selectorOf] of familyOf(family)) {
    clSequences.defineFunction(name, `new ${selecting}`, (image, replacement, item, sequence, keywords) => {
      const items = elementsOf(sequence);
      for (const index of selectIndices(items, selectorOf(image, item, keywords), keywords)) items[index] = replacement;
      return store(sequence, items);
    });
  }
}

/** Of two elements that match, the earlier is the duplicate, or with `:from-end` the later. */
function duplicateIndices(image: Image, items: readonly Value[], keywords: TestKeywords & RangeKeywords): number[] {
  const same = keyedTestOf(image, keywords);
  const [start, end] = rangeOf(items.length, keywords.start, keywords.end);
  const duplicates = new Set<number>();
  for (let index = start; index < end; index++) {
    for (let later = index + 1; later < end && !duplicates.has(index); later++) {
      if (!duplicates.has(later) && same(items[index], items[later]))
        duplicates.add((keywords.fromEnd ?? NIL) === NIL ? index : later);
    }
  }
  return [...duplicates];
}

for (const [name, inPlace] of Object.entries({ "cl-remove-duplicates": false, "cl-delete-duplicates": true })) {
  clSequences.defineFunction(name, "sequence &key test test-not key start end from-end", (image, sequence, keywords) =>
    removeAt(sequence, duplicateIndices(image, elementsOf(sequence), keywords), inPlace),
  );
}

clSequences.defineFunction(
  "cl-reduce",
  "function sequence &key key start end from-end initial-value",
  (image, designator, sequence, { key, start, end, fromEnd = NIL, initialValue }) => {
    const [combine, all] = [lazyFunction(image, designator), elementsOf(sequence)];
    const items = all.slice(...rangeOf(all.length, start, end)).map(keyOf(image, key));
    if (fromEnd !== NIL) items.reverse();
    const first = initialValue ?? items.shift() ?? combine();
    return items.reduce(
      (result: Value, item: Value) => (fromEnd === NIL ? combine(result, item) : combine(item, result)),
      first,
    );
  },
);

clSequences.defineFunction("cl-fill", "sequence item &key start end", (_, sequence, item, { start, end }) => {
  const items = elementsOf(sequence);
  return storeElements(sequence, items.fill(item, ...rangeOf(items.length, start, end)));
});

/** The elements between two bounds, and the index of the first. */
function partOf(sequence: Value, start: Value | undefined, end: Value | undefined): [items: Value[], offset: number] {
  const items = elementsOf(sequence);
  const [from, to] = rangeOf(items.length, start, end);
  return [items.slice(from, to), from];
}

clSequences.defineFunction(
  "cl-replace",
  "target source &key start1 end1 start2 end2",
  (_, target, source, { start1, end1, start2, end2 }) => {
    const items = elementsOf(target);
    const [from, to] = rangeOf(items.length, start1, end1);
    for (const [index, item] of partOf(source, start2, end2)[0]
      .slice(0, to - from)
      .entries())
      items[from + index] = item;
    return storeElements(target, items);
  },
);

const comparing = "a b &key test test-not key start1 end1 start2 end2 from-end";

clSequences.defineFunction("cl-mismatch", comparing, (image, a, b, keywords) => {
  const [[first, offset], [second]] = [
    partOf(a, keywords.start1, keywords.end1),
    partOf(b, keywords.start2, keywords.end2),
  ];
  const [same, fromEnd] = [keyedTestOf(image, keywords), (keywords.fromEnd ?? NIL) !== NIL];
  if (fromEnd) for (const items of [first, second]) items.reverse();
  let common = 0;
  while (common < first.length && common < second.length && same(first[common], second[common])) common++;
  return common < Math.max(first.length, second.length) && offset + (fromEnd ? first.length - common - 1 : common);
});

clSequences.defineFunction("cl-search", comparing, (image, a, b, keywords) => {
  const [[needle], [haystack, offset]] = [
    partOf(a, keywords.start1, keywords.end1),
    partOf(b, keywords.start2, keywords.end2),
  ];
  const same = keyedTestOf(image, keywords);
  const last = haystack.length - needle.length;
  for (let step = 0; step <= last; step++) {
    const start = (keywords.fromEnd ?? NIL) === NIL ? step : last - step;
    if (needle.every((item: Value, index: number) => same(item, haystack[start + index]))) return offset + start;
  }
  return NIL;
});

function orderOf(image: Image, predicate: Value, key: Value | undefined): BinaryPredicate {
  return keyedTestOf(image, { test: predicate, key });
}

clSequences.defineFunction("cl-sort", "sequence predicate &key key", (image, sequence, predicate, { key }) =>
  sortSequence(sequence, orderOf(image, predicate, key)),
);
clSequences.defineAlias("cl-stable-sort", "cl-sort");

clSequences.defineFunction("cl-merge", "type a b predicate &key key", (image, type, a, b, predicate, { key }) =>
  sequenceOfType(type, merge(elementsOf(a), elementsOf(b), orderOf(image, predicate, key))),
);

clSequences.defineAlias("cl-subseq", "seq-subseq");
clSequences.defineAlias("cl-concatenate", "seq-concatenate");
clSequences.defineAlias("cl-copy-seq", "copy-sequence");
clSequences.defineAlias("cl-svref", "aref");
