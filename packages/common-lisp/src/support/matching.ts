// The :key, :test and :test-not arguments (CLHS 17.2), which lists, sets and sequences share.

import { eql, type LispFunction, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  downcase,
  LispObject,
  LispSymbol,
  programError,
  SimpleString,
  type SimpleVector,
  standardSymbolCount,
} from "@situ-lisp/reader/internal";
import {
  equal,
  equalp,
  functionToRepeat,
  type Image,
  LibraryDescription,
  numbersEqual,
  type StandardTestName,
  standardTestNames,
} from "@situ-lisp/runtime/internal";
import { asCharacter } from "./arguments.ts";

/**
 * Each function has a shape of its own for its keyword arguments, and V8 is slow at a place that has met more than four
 * shapes. So a definition takes these apart, and what many definitions share is given them one by one.
 */
export interface TestKeys {
  readonly key?: Value | undefined;
  readonly test?: Value | undefined;
  readonly testNot?: Value | undefined;
}

export type Comparison = (a: Value, b: Value) => boolean;

const IDENTITY = symbol("identity");

function isIdentity(key: Value): boolean {
  return key === NIL || libraryFunctionName(key) === IDENTITY;
}

/** The function that a :key argument denotes. Nothing stands for the identity. */
export function keyFunction(image: Image, key: Value = NIL): LispFunction | undefined {
  return isIdentity(key) ? undefined : functionToRepeat(image, key, 1);
}

export function applyKey(key: LispFunction | undefined, element: Value): Value {
  return key === undefined ? element : key(element);
}

/** The keys of the elements, in an array that may be the same one. */
export function keysOf(key: LispFunction | undefined, elements: Value[]): Value[] {
  return key === undefined ? elements : elements.map((element: Value) => key(element));
}

/** The name of the library's function that a designator denotes, by which callers recognise the standard's own. */
export function libraryFunctionName(designator: Value): Value | undefined {
  if (typeof designator !== "function") return designator;
  const { description } = designator;
  return description instanceof LibraryDescription ? description.name : undefined;
}

const standardTests = new Map<Value | undefined, StandardTestName>(
  standardTestNames.map((name) => [symbol(name), name]),
);

/** Which of the four standard tests a :test argument is, if any. */
export function standardTestName(test: Value | undefined): StandardTestName | undefined {
  return test === undefined ? "eql" : standardTests.get(libraryFunctionName(test));
}

/** Among fewer elements than this, comparing every pair is quicker than hashing. */
export const shortestHashed = 20;

const eq: Comparison = (a, b) => a === b;
const sameCharacter: Comparison = (a, b) => asCharacter(a) === asCharacter(b);
const sameLetter: Comparison = (a, b) => downcase(asCharacter(a).code) === downcase(asCharacter(b).code);

/** By standard index, the tests that are made here without a call of the Lisp function. Each signals what that function would. */
const knownComparisons = new Array<Comparison | undefined>(standardSymbolCount).fill(undefined);
for (const [name, same] of Object.entries({
  eq,
  eql,
  equal,
  equalp,
  "char=": sameCharacter,
  "char-equal": sameLetter,
  "=": numbersEqual,
}))
  knownComparisons[symbol(name).standardIndex] = same;

function knownComparison(test: Value): Comparison | undefined {
  const name = libraryFunctionName(test);
  return name instanceof LispSymbol && name.standardIndex >= 0 ? knownComparisons[name.standardIndex] : undefined;
}

function calledComparison(image: Image, designator: Value, wanted: boolean): Comparison {
  const compare = functionToRepeat(image, designator, 2);
  return (a, b) => (compare(a, b) !== NIL) === wanted;
}

/** The two-argument test, without the key. */
export function comparison(image: Image, test: Value | undefined, testNot: Value | undefined): Comparison {
  if (testNot === undefined) {
    if (test === undefined) return eql;
    return knownComparison(test) ?? calledComparison(image, test, true);
  }
  if (test !== undefined) throw programError`:TEST and :TEST-NOT cannot both be given.`;
  return calledComparison(image, testNot, false);
}

/** Whether a test, given two characters, tells no more than whether they are the same. */
export function comparesCodes(same: Comparison | undefined): boolean {
  return same === eql || same === sameCharacter || same === eq || same === equal;
}

/** Whether the keywords, given that both sides are characters, mean no more than to compare their codes. */
export function asksForSameCodes(key: Value | undefined, test: Value | undefined, testNot: Value | undefined): boolean {
  if (testNot !== undefined || (key !== undefined && !isIdentity(key))) return false;
  return test === undefined || comparesCodes(knownComparison(test));
}

/** Whether an object is `eql` to nothing but what it is `===` to. */
export function hasIdentity(item: Value): boolean {
  if (typeof item !== "object" || item instanceof LispSymbol || item instanceof Character) return true;
  return item instanceof Cons || item instanceof LispObject;
}

/** Whether the test holds of the item and another object only if that is the item. */
function isIdentityFor(same: Comparison, item: Value): boolean {
  if (same === eql) return hasIdentity(item);
  if (same === equal) return item instanceof LispSymbol || item instanceof Character || typeof item === "number";
  return same === eq || (same === equalp && item instanceof LispSymbol);
}

/** Tells which elements satisfy a test. It is a class and no closure, so that V8 can move `matches` into a loop. */
export class Matcher {
  constructor(
    readonly item: Value,
    /** Nothing if comparing with `===` is enough. */
    private readonly same: Comparison | undefined,
    private readonly key: LispFunction | undefined,
    /** If there is one, it takes the place of the item and the test. */
    private readonly predicate: LispFunction | undefined,
    private readonly wanted: boolean,
  ) {}

  matches(element: Value): boolean {
    const { same, key, predicate } = this;
    const value = key === undefined ? element : key(element);
    if (predicate !== undefined) return (predicate(value) !== NIL) === this.wanted;
    return same === undefined ? value === this.item : same(this.item, value);
  }

  /** Whether what matches in this vector is the item itself, and no test has to be called to find it. */
  seeksItemIn(vector: SimpleVector): boolean {
    if (this.key !== undefined || this.predicate !== undefined) return false;
    if (this.same === undefined) return true;
    return this.same === sameCharacter && this.item instanceof Character && vector instanceof SimpleString;
  }
}

export function matcherOf(item: Value, same: Comparison, key?: LispFunction): Matcher {
  return new Matcher(item, isIdentityFor(same, item) ? undefined : same, key, undefined, true);
}

export type MatcherMaker = (
  image: Image,
  itemOrPredicate: Value,
  key?: Value,
  test?: Value,
  testNot?: Value,
) => Matcher;

const itemMatcher: MatcherMaker = (image, item, key, test, testNot) => {
  return matcherOf(item, comparison(image, test, testNot), keyFunction(image, key));
};

function predicateMatcher(wanted: boolean): MatcherMaker {
  return (image, predicate, key) => {
    const holds = functionToRepeat(image, predicate, 1);
    return new Matcher(NIL, undefined, keyFunction(image, key), holds, wanted);
  };
}

/** The three forms of a function such as `member`, with the parts of their lambda lists that differ. */
export const variants = [
  { suffix: "", subject: "item", testKeys: "key test test-not", matcher: itemMatcher },
  { suffix: "-if", subject: "predicate", testKeys: "key", matcher: predicateMatcher(true) },
  { suffix: "-if-not", subject: "predicate", testKeys: "key", matcher: predicateMatcher(false) },
] as const;
