import { isString, NIL, type Value } from "@situ-lisp/reader";
import {
  activeCount,
  type Codes,
  downcase,
  fromBoolean,
  LispArray,
  startAlike,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { endIndex, startIndex } from "../sequences/bounds.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";
import { asDesignatedString, designatedCodes } from "./designators.ts";

export const comparison = new Section();

/** Zero for equal runs. Otherwise the sign is the order, and the magnitude is 1 more than the codes that match. */
function compareCodes(
  left: Codes,
  from: number,
  leftLength: number,
  right: Codes,
  to: number,
  rightLength: number,
  ignoresCase: boolean,
): number {
  const shorter = Math.min(leftLength, rightLength);
  for (let index = 0; index < shorter; index++) {
    const a = left[from + index];
    const b = right[to + index];
    if (a === b) continue;
    const difference = ignoresCase ? downcase(a) - downcase(b) : a - b;
    if (difference !== 0) return difference < 0 ? -index - 1 : index + 1;
  }
  if (leftLength === rightLength) return 0;
  return leftLength < rightLength ? -shorter - 1 : shorter + 1;
}

function compareParts(
  left: LispArray,
  leftStart: number,
  leftEnd: number,
  right: LispArray,
  rightStart: number,
  rightEnd: number,
  ignoresCase: boolean,
): number {
  return compareCodes(
    stringCodes(left.storage),
    left.storageOffset + leftStart,
    leftEnd - leftStart,
    stringCodes(right.storage),
    right.storageOffset + rightStart,
    rightEnd - rightStart,
    ignoresCase,
  );
}

/** `string<` as `sort` needs it. */
export function isStringLess(first: Value, second: Value): boolean {
  const left = designatedCodes(first);
  const right = designatedCodes(second);
  if (left && right)
    return compareCodes(left, 0, activeCount(first, left), right, 0, activeCount(second, right), false) < 0;
  const a = asDesignatedString(first);
  const b = asDesignatedString(second);
  return compareParts(a, 0, a.length, b, 0, b.length, false) < 0;
}

function matchedCount(order: number, length: number): number {
  return order === 0 ? length : Math.abs(order) - 1;
}

const relations: readonly (readonly [exact: string, caseless: string, holds: (order: number) => boolean])[] = [
  ["string=", "string-equal", (order) => order === 0],
  ["string/=", "string-not-equal", (order) => order !== 0],
  ["string<", "string-lessp", (order) => order < 0],
  ["string>", "string-greaterp", (order) => order > 0],
  ["string<=", "string-not-greaterp", (order) => order <= 0],
  ["string>=", "string-not-lessp", (order) => order >= 0],
];

for (const [exact, caseless, holds] of relations) {
  for (const name of [exact, caseless]) {
    const ignoresCase = name === caseless;
    const givesIndex = exact !== "string=";
    comparison.defineFunction(name, "string-1 string-2 &key start1 end1 start2 end2", (_, first, second, keys) => {
      const left = asDesignatedString(first);
      const leftEnd = endIndex(keys.end1, left.length);
      const leftStart = startIndex(keys.start1, leftEnd);
      const right = asDesignatedString(second);
      const rightEnd = endIndex(keys.end2, right.length);
      const rightStart = startIndex(keys.start2, rightEnd);
      const length = leftEnd - leftStart;
      if (!givesIndex && length !== rightEnd - rightStart) return NIL;
      const order = compareParts(left, leftStart, leftEnd, right, rightStart, rightEnd, ignoresCase);
      if (!holds(order)) return NIL;
      return givesIndex ? leftStart + matchedCount(order, length) : true;
    });
    if (!givesIndex) continue;
    defineShortCut(comparison, name, (first, second) => {
      const left = designatedCodes(first);
      const right = designatedCodes(second);
      if (!(left && right)) return undefined;
      const length = activeCount(first, left);
      const order = compareCodes(left, 0, length, right, 0, activeCount(second, right), ignoresCase);
      return holds(order) ? matchedCount(order, length) : NIL;
    });
  }
}

function startAlikeIgnoringCase(left: Codes, right: Codes, length: number): boolean {
  for (let index = 0; index < length; index++)
    if (left[index] !== right[index] && downcase(left[index]) !== downcase(right[index])) return false;
  return true;
}

/** NIL for displaced strings too if their lengths differ, as most that are compared do. */
function unlessLengthsAgree(first: Value, second: Value): Value | undefined {
  const areArrays = first instanceof LispArray && second instanceof LispArray;
  return areArrays && first.length !== second.length && isString(first) && isString(second) ? NIL : undefined;
}

function sameText(first: Value, second: Value, ignoresCase: boolean): Value | undefined {
  const left = designatedCodes(first);
  const right = designatedCodes(second);
  if (!(left && right)) return unlessLengthsAgree(first, second);
  const length = activeCount(first, left);
  if (length !== activeCount(second, right)) return NIL;
  return fromBoolean(ignoresCase ? startAlikeIgnoringCase(left, right, length) : startAlike(left, right, length));
}

defineShortCut(comparison, "string=", (first, second) => sameText(first, second, false));
defineShortCut(comparison, "string-equal", (first, second) => sameText(first, second, true));
