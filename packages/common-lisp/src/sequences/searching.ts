// `find`, `position` and `count` with their variants, and `search` and `mismatch`.

import {
  Character,
  checkpoint,
  isTrue,
  NIL,
  SimpleString,
  stringCodes,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { comparison, globalFunctionName, keyFunction, type TestKeys, variants } from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { elementAt } from "./basics.ts";
import { type Span, spanOf, VectorSpan } from "./span.ts";

export const searching = new Section();

function comparesByEql({ key = NIL, test, testNot }: TestKeys): boolean {
  return key === NIL && test === undefined && testNot === undefined;
}

const testsOfCodes: readonly unknown[] = ["char=", "eql", "eq", "equal"].map(symbol);

/** Whether the keywords mean no more than to compare codes, given that both sides are characters. */
function comparesCodes(image: Image, keys: TestKeys): boolean {
  if (keys.test === undefined) return comparesByEql(keys);
  return (
    (keys.key ?? NIL) === NIL &&
    keys.testNot === undefined &&
    testsOfCodes.includes(globalFunctionName(image, keys.test))
  );
}

interface SearchKeys extends TestKeys {
  readonly start: Value | undefined;
  readonly end: Value | undefined;
  readonly fromEnd: Value | undefined;
}

/** The commonest search, with nothing allocated: a character's index in a simple string, or -1. Nothing for any other. */
function findCharacter(image: Image, item: Value, sequence: Value, keys: SearchKeys): number | undefined {
  if (!(item instanceof Character && sequence instanceof SimpleString) || isTrue(keys.fromEnd)) return undefined;
  const codes = stringCodes(sequence);
  const { start = 0 } = keys;
  const end = keys.end === undefined || keys.end === NIL ? codes.length : keys.end;
  if (typeof start !== "number" || typeof end !== "number" || start < 0 || start > end || end > codes.length)
    return undefined;
  if (!comparesCodes(image, keys)) return undefined;
  for (let index = start; index < end; index++) if (codes[index] === item.code) return index;
  return -1;
}

function positionValue(position: number): Value {
  return position < 0 ? NIL : position;
}

for (const { suffix, subject, testKeys, matcher } of variants) {
  const lambdaList = `${subject} sequence &key from-end start end ${testKeys}` as const;
  const locate = (image: Image, item: Value, span: Span, keys: TestKeys, fromEnd: boolean): number => {
    if (subject === "item" && comparesByEql(keys)) return span.positionOf(item, fromEnd);
    return span.search(matcher(image, item, keys), fromEnd);
  };

  searching.defineFunction(`position${suffix}`, lambdaList, (image, item, sequence, keys) => {
    const index = subject === "item" ? findCharacter(image, item, sequence, keys) : undefined;
    return positionValue(
      index ?? locate(image, item, spanOf(sequence, keys.start, keys.end), keys, isTrue(keys.fromEnd)),
    );
  });

  searching.defineFunction(`find${suffix}`, lambdaList, (image, item, sequence, keys) => {
    const index = subject === "item" ? findCharacter(image, item, sequence, keys) : undefined;
    if (index !== undefined) return index < 0 ? NIL : item;
    const span = spanOf(sequence, keys.start, keys.end);
    const position = locate(image, item, span, keys, isTrue(keys.fromEnd));
    return position < 0 ? NIL : elementAt(span.sequence, position);
  });

  searching.defineFunction(`count${suffix}`, lambdaList, (image, item, sequence, keys) => {
    const matches = matcher(image, item, keys);
    let count = 0;
    spanOf(sequence, keys.start, keys.end).search((element: Value): boolean => {
      if (matches(element)) count++;
      return false;
    }, isTrue(keys.fromEnd));
    return count;
  });
}

/** Tests an element of one span against an element of another, each by its index in its span. */
type PairTest = (first: number, second: number) => boolean;

function indexer(span: Span): (index: number) => Value {
  if (span instanceof VectorSpan) return (index) => span.storage.get(span.from + index);
  const elements = span.elements();
  return (index) => elements[index];
}

function pairTest(image: Image, first: Span, second: Span, keys: TestKeys): PairTest {
  if (first instanceof VectorSpan && second instanceof VectorSpan && comparesCodes(image, keys)) {
    const [left, right] = [first.storage, second.storage];
    if (left instanceof SimpleString && right instanceof SimpleString)
      return (a, b) => left.codeAt(first.from + a) === right.codeAt(second.from + b);
  }
  const same = comparison(image, keys);
  const key = keyFunction(image, keys.key);
  const [left, right] = [indexer(first), indexer(second)];
  return (a, b) => same(key(left(a)), key(right(b)));
}

const pairLambdaList = "sequence-1 sequence-2 &key from-end test test-not key start1 end1 start2 end2";

searching.defineFunction("search", pairLambdaList, (image, sought, searched, keys) => {
  const pattern = spanOf(sought, keys.start1, keys.end1);
  const text = spanOf(searched, keys.start2, keys.end2);
  const same = pairTest(image, pattern, text, keys);
  const { length } = pattern;
  const last = text.length - length;
  const step = isTrue(keys.fromEnd) ? -1 : 1;
  for (let shift = step < 0 ? last : 0; shift >= 0 && shift <= last; shift += step) {
    let matched = 0;
    while (matched < length && same(matched, shift + matched)) matched++;
    if (matched === length) return text.start + shift;
    checkpoint(matched);
  }
  return NIL;
});

searching.defineFunction("mismatch", pairLambdaList, (image, left, right, keys) => {
  const first = spanOf(left, keys.start1, keys.end1);
  const second = spanOf(right, keys.start2, keys.end2);
  const same = pairTest(image, first, second, keys);
  const [firstLength, secondLength] = [first.length, second.length];
  const shorter = Math.min(firstLength, secondLength);
  const fromEnd = isTrue(keys.fromEnd);
  let matched = 0;
  while (
    matched < shorter &&
    (fromEnd ? same(firstLength - 1 - matched, secondLength - 1 - matched) : same(matched, matched))
  )
    matched++;
  if (matched === firstLength && matched === secondLength) return NIL;
  return first.start + (fromEnd ? firstLength - matched : matched);
});
