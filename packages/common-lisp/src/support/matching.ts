// The :key, :test and :test-not arguments (CLHS 17.2), which lists, sets and sequences share.

import { eql, LispSymbol, NIL, programError, symbol, type Value } from "@situ-lisp/reader/internal";
import {
  equal,
  equalp,
  functionToRepeat,
  type Image,
  type StandardTestName,
  standardTestNames,
} from "@situ-lisp/runtime/internal";

export interface TestKeys {
  readonly key?: Value | undefined;
  readonly test?: Value | undefined;
  readonly testNot?: Value | undefined;
}

export type Matcher = (element: Value) => boolean;
export type Comparison = (a: Value, b: Value) => boolean;

const identity = (value: Value): Value => value;

export function keyFunction(image: Image, key: Value = NIL): (element: Value) => Value {
  return key === NIL ? identity : functionToRepeat(image, key, 1);
}

const standardTests = new Map<Value | undefined, StandardTestName>(
  standardTestNames.map((name) => [symbol(name), name]),
);
const standardComparisons: Readonly<Record<StandardTestName, Comparison>> = {
  eq: (a, b) => a === b,
  eql,
  equal,
  equalp,
};

/** Among fewer elements than this, comparing every pair is quicker than hashing. */
export const shortestHashed = 20;

/** The name of the global function that a designator denotes, by which callers recognise the standard's own. */
export function globalFunctionName(image: Image, designator: Value): Value | undefined {
  if (typeof designator !== "function") return designator;
  const name = designator.description?.name;
  return name instanceof LispSymbol && image.cell(name).function === designator ? name : undefined;
}

/** Which of the four standard tests a :test argument is, if any. */
export function standardTestName(image: Image, test: Value | undefined): StandardTestName | undefined {
  return test === undefined ? "eql" : standardTests.get(globalFunctionName(image, test));
}

/** The two-argument test, without the key. */
export function comparison(image: Image, { test, testNot }: TestKeys): Comparison {
  if (test !== undefined && testNot !== undefined) throw programError`:TEST and :TEST-NOT cannot both be given.`;
  const designator = test ?? testNot;
  if (designator === undefined) return eql;
  const standard = testNot === undefined ? standardTestName(image, test) : undefined;
  if (standard !== undefined) return standardComparisons[standard];
  const compare = functionToRepeat(image, designator, 2);
  return test !== undefined ? (a, b) => compare(a, b) !== NIL : (a, b) => compare(a, b) === NIL;
}

export function itemMatcher(image: Image, item: Value, keys: TestKeys): Matcher {
  const same = comparison(image, keys);
  const key = keyFunction(image, keys.key);
  if (same === eql && key === identity) return (element) => eql(item, element);
  return key === identity ? (element) => same(item, element) : (element) => same(item, key(element));
}

function predicateMatcher(wanted: boolean): MatcherMaker {
  return (image, predicate, keys) => {
    const holds = functionToRepeat(image, predicate, 1);
    const key = keyFunction(image, keys.key);
    return (element) => (holds(key(element)) !== NIL) === wanted;
  };
}

export type MatcherMaker = (image: Image, itemOrPredicate: Value, keys: TestKeys) => Matcher;

/** The three forms of a function such as `member`, with the parts of their lambda lists that differ. */
export const variants = [
  { suffix: "", subject: "item", testKeys: "key test test-not", matcher: itemMatcher },
  { suffix: "-if", subject: "predicate", testKeys: "key", matcher: predicateMatcher(true) },
  { suffix: "-if-not", subject: "predicate", testKeys: "key", matcher: predicateMatcher(false) },
] as const;
