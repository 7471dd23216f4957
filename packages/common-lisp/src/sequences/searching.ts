// `find`, `position` and `count` with their variants, and `search` and `mismatch`.

import { type LispFunction, NIL, type Value } from "@situ-lisp/reader";
import {
  Character,
  type Codes,
  Cons,
  checkpoint,
  isTrue,
  SimpleString,
  SimpleVector,
  stringCodes,
} from "@situ-lisp/reader/internal";
import {
  applyKey,
  asksForSameCodes,
  type Comparison,
  comparesCodes,
  comparison,
  hasIdentity,
  keyFunction,
  type TestKeys,
  variants,
} from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { defineShortCut, longestUnchecked } from "../support/short-cuts.ts";
import { endIndex, startIndex } from "./bounds.ts";
import type { Cursor } from "./cursor.ts";
import { type Span, spanOf, VectorSpan } from "./span.ts";

export const searching = new Section();

interface SearchKeys extends TestKeys {
  readonly start: Value | undefined;
  readonly end: Value | undefined;
  readonly fromEnd: Value | undefined;
}

/** The commonest search, with nothing allocated: a character's index in a simple string, or -1. Nothing for any other. */
function findCharacter(item: Value, sequence: Value, keys: SearchKeys): number | undefined {
  if (
    !(
      item instanceof Character &&
      sequence instanceof SimpleString &&
      asksForSameCodes(keys.key, keys.test, keys.testNot)
    )
  )
    return undefined;
  const end = endIndex(keys.end, sequence.length);
  const start = startIndex(keys.start, end);
  return isTrue(keys.fromEnd) ? sequence.indexOf(item, end - 1, start - 1, -1) : sequence.indexOf(item, start, end, 1);
}

for (const { suffix, subject, testKeys, matcher } of variants) {
  const lambdaList = `${subject} sequence &key from-end start end ${testKeys}` as const;
  const seeksItem = subject === "item";

  searching.defineFunction(`position${suffix}`, lambdaList, (image, item, sequence, keys: SearchKeys) => {
    const index = seeksItem ? findCharacter(item, sequence, keys) : undefined;
    if (index !== undefined) return index < 0 ? NIL : index;
    const cursor = spanOf(sequence, keys.start, keys.end).cursor(isTrue(keys.fromEnd));
    return cursor.seek(matcher(image, item, keys.key, keys.test, keys.testNot)) === undefined ? NIL : cursor.position;
  });

  searching.defineFunction(`find${suffix}`, lambdaList, (image, item, sequence, keys: SearchKeys) => {
    const index = seeksItem ? findCharacter(item, sequence, keys) : undefined;
    if (index !== undefined) return index < 0 ? NIL : item;
    const cursor = spanOf(sequence, keys.start, keys.end).cursor(isTrue(keys.fromEnd));
    return cursor.seek(matcher(image, item, keys.key, keys.test, keys.testNot)) ?? NIL;
  });

  searching.defineFunction(`count${suffix}`, lambdaList, (image, item, sequence, keys: SearchKeys) => {
    const wanted = matcher(image, item, keys.key, keys.test, keys.testNot);
    const cursor = spanOf(sequence, keys.start, keys.end).cursor(isTrue(keys.fromEnd));
    let count = 0;
    while (cursor.seek(wanted) !== undefined) count++;
    return count;
  });
}

/** The index of an item in a short list or a simple vector, or -1. Nothing if more than `===` is needed to find it. */
function plainIndex(item: Value, sequence: Value): number | undefined {
  if (!hasIdentity(item)) return undefined;
  let tail = sequence;
  for (let index = 0; tail instanceof Cons && index < longestUnchecked; index++, tail = tail.cdr)
    if (tail.car === item) return index;
  if (tail === NIL) return -1;
  const isShortVector = sequence instanceof SimpleVector && sequence.length <= longestUnchecked;
  return isShortVector ? sequence.indexOf(item, 0, sequence.length, 1) : undefined;
}

defineShortCut(searching, "position", (item, sequence) => {
  const index = plainIndex(item, sequence);
  return index === -1 ? NIL : index;
});

defineShortCut(searching, "find", (item, sequence) => {
  const index = plainIndex(item, sequence);
  return index === undefined ? undefined : index < 0 ? NIL : item;
});

function isText(span: Span): span is VectorSpan {
  return span instanceof VectorSpan && span.storage instanceof SimpleString;
}

/** How many codes are the same in two runs, counting in steps of 1 or -1 up to `most`. */
function commonCodes(left: Codes, from: number, right: Codes, to: number, most: number, step: number): number {
  let count = 0;
  for (let distance = 0; count < most && left[from + distance] === right[to + distance]; distance += step) count++;
  return count;
}

/** How far into the text the pattern starts, or -1. */
function searchText(pattern: VectorSpan, text: VectorSpan, step: number): number {
  const sought = stringCodes(pattern.storage);
  const codes = stringCodes(text.storage);
  const { from, length } = pattern;
  const last = text.to - length;
  if (length === 0) return step < 0 ? text.length : 0;
  const first = sought[from];
  for (let index = step < 0 ? last : text.from; index >= text.from && index <= last; index += step) {
    if (codes[index] !== first) continue;
    const matched = commonCodes(sought, from, codes, index, length, 1);
    if (matched === length) return index - text.from;
    checkpoint(matched);
  }
  return -1;
}

/** Gives a span's elements by their index in it, and nothing beyond its end. A list is read only as far as asked. */
function indexer(span: Span): (index: number) => Value | undefined {
  if (span instanceof VectorSpan)
    return (index) => (index < span.length ? span.storage.get(span.from + index) : undefined);
  const cursor = span.cursor();
  const elements: Value[] = [];
  return (index) => {
    while (elements.length <= index) {
      const element = cursor.next();
      if (element === undefined) return undefined;
      elements.push(element);
    }
    return elements[index];
  };
}

function searchElements(
  pattern: Span,
  text: Span,
  step: number,
  same: Comparison,
  key: LispFunction | undefined,
): number {
  const sought = pattern.elements();
  const { length } = sought;
  if (length === 0) return step < 0 ? text.length : 0;
  const elementAt = indexer(text);
  for (let shift = step < 0 ? text.length - length : 0; shift >= 0; shift += step) {
    if (elementAt(shift + length - 1) === undefined) break;
    let matched = 0;
    while (same(applyKey(key, sought[matched]), applyKey(key, elementAt(shift + matched) ?? NIL)))
      if (++matched === length) return shift;
    checkpoint(matched);
  }
  return -1;
}

const pairLambdaList = "sequence-1 sequence-2 &key from-end test test-not key start1 end1 start2 end2";

searching.defineFunction("search", pairLambdaList, (image, sought, searched, keys) => {
  const pattern = spanOf(sought, keys.start1, keys.end1);
  const text = spanOf(searched, keys.start2, keys.end2);
  const same = comparison(image, keys.test, keys.testNot);
  const key = keyFunction(image, keys.key);
  const step = isTrue(keys.fromEnd) ? -1 : 1;
  const shift =
    key === undefined && comparesCodes(same) && isText(pattern) && isText(text)
      ? searchText(pattern, text, step)
      : searchElements(pattern, text, step, same, key);
  return shift < 0 ? NIL : text.start + shift;
});

/** How many characters match before the first difference. Nothing if there is none. */
function mismatchText(first: VectorSpan, second: VectorSpan, fromEnd: boolean): number | undefined {
  const left = stringCodes(first.storage);
  const right = stringCodes(second.storage);
  const shorter = Math.min(first.length, second.length);
  const matched = fromEnd
    ? commonCodes(left, first.to - 1, right, second.to - 1, shorter, -1)
    : commonCodes(left, first.from, right, second.from, shorter, 1);
  return matched === first.length && matched === second.length ? undefined : matched;
}

function mismatchElements(
  left: Cursor,
  right: Cursor,
  same: Comparison,
  key: LispFunction | undefined,
): number | undefined {
  for (let matched = 0; ; matched++) {
    const a = left.next();
    const b = right.next();
    if (a === undefined || b === undefined) return a === b ? undefined : matched;
    if (!same(applyKey(key, a), applyKey(key, b))) return matched;
  }
}

searching.defineFunction("mismatch", pairLambdaList, (image, left, right, keys) => {
  const first = spanOf(left, keys.start1, keys.end1);
  const second = spanOf(right, keys.start2, keys.end2);
  const same = comparison(image, keys.test, keys.testNot);
  const key = keyFunction(image, keys.key);
  const fromEnd = isTrue(keys.fromEnd);
  const matched =
    key === undefined && comparesCodes(same) && isText(first) && isText(second)
      ? mismatchText(first, second, fromEnd)
      : mismatchElements(first.cursor(fromEnd), second.cursor(fromEnd), same, key);
  if (matched === undefined) return NIL;
  return first.start + (fromEnd ? first.length - matched : matched);
});
