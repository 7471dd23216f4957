// What the keywords of cl-lib's functions mean. A keyword whose value is nil counts as absent.
import { eql, NIL, type Value } from "@situ-lisp/reader";
import { checkpoint, checkpointAt } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { BinaryPredicate } from "../lists/traversal.ts";
import { asFixnum } from "../support/arguments.ts";

type Given<Name extends string> = { readonly [Each in Name]?: Value | undefined };

export type TestKeywords = Given<"key" | "test" | "testNot" | "if" | "ifNot">;
export type RangeKeywords = Given<"start" | "end" | "fromEnd" | "count">;
export type Selector = (element: Value) => boolean;

export function keyOf(image: Image, key: Value = NIL): (element: Value) => Value {
  return key === NIL ? (element) => element : (element) => image.toFunction(key)(element);
}

/** The test alone, without the key. */
export function testOf(image: Image, { test = NIL, testNot = NIL }: TestKeywords): BinaryPredicate {
  if (test === NIL && testNot === NIL) return eql;
  return (a, b) => (image.toFunction(testNot === NIL ? test : testNot)(a, b) === NIL) !== (testNot === NIL);
}

/** The test, with the key applied to both of its arguments. */
export function keyedTestOf(image: Image, keywords: TestKeywords): BinaryPredicate {
  const [same, key] = [testOf(image, keywords), keyOf(image, keywords.key)];
  return (a, b) => {
    checkpoint();
    return same(key(a), key(b));
  };
}

/** Chooses elements by an item or a predicate. */
export type SelectorMaker = (image: Image, criterion: Value, keywords: TestKeywords) => Selector;

const byItem: SelectorMaker = (image, item, keywords) => {
  const { if: wanted = NIL, ifNot: unwanted = NIL } = keywords;
  if (wanted !== NIL || unwanted !== NIL)
    return byPredicate(unwanted === NIL)(image, unwanted === NIL ? wanted : unwanted, keywords);
  const [same, key] = [testOf(image, keywords), keyOf(image, keywords.key)];
  return (element) => same(item, key(element));
};

function byPredicate(wanted: boolean): SelectorMaker {
  return (image, predicate, keywords) => {
    const key = keyOf(image, keywords.key);
    return (element) => (image.toFunction(predicate)(key(element)) !== NIL) === wanted;
  };
}

/** The three members of a family such as `cl-find`, `cl-find-if` and `cl-find-if-not`. */
export function familyOf(name: string): [name: string, selectorOf: SelectorMaker][] {
  return [
    [name, byItem],
    [`${name}-if`, byPredicate(true)],
    [`${name}-if-not`, byPredicate(false)],
  ];
}

/** A bound beyond the end is the end, as it is for a list in Emacs. */
export function rangeOf(length: number, start: Value = NIL, end: Value = NIL): [start: number, end: number] {
  const bound = (given: Value, missing: number): number =>
    given === NIL ? missing : Math.max(0, Math.min(length, asFixnum(given, "number-or-marker-p")));
  return [bound(start, 0), Math.max(bound(start, 0), bound(end, length))];
}

/** The indices of the chosen elements, in the order of the search, and no more than `:count` of them. */
export function selectIndices(
  items: readonly Value[],
  selects: Selector,
  { start, end, fromEnd = NIL, count = NIL }: RangeKeywords,
): number[] {
  const [from, to] = rangeOf(items.length, start, end);
  const most = count === NIL ? Infinity : asFixnum(count, "number-or-marker-p");
  const indices: number[] = [];
  for (let step = 0; step < to - from && indices.length < most; step++) {
    const index = fromEnd === NIL ? from + step : to - 1 - step;
    checkpointAt(step);
    if (selects(items[index])) indices.push(index);
  }
  return indices;
}
