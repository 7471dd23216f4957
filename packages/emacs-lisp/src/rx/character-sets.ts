// Sets of characters, and how they are written between square brackets.
import { carrierText, isRawByte } from "../support/annotations.ts";
import { largestCharacter } from "../support/objects.ts";
import { atom, type Piece, quoted, unmatchable } from "./pieces.ts";

export type Interval = readonly [first: number, last: number];
/** In order, and neither touching nor overlapping. */
export type CharacterSet = readonly Interval[];

export function union(intervals: readonly Interval[]): CharacterSet {
  const merged: Interval[] = [];
  for (const [first, last] of intervals.toSorted((a: Interval, b: Interval) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous !== undefined && first <= previous[1] + 1)
      merged[merged.length - 1] = [previous[0], Math.max(previous[1], last)];
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharacterSet): CharacterSet {
  const starts = [0, ...set.map(([, last]: Interval) => last + 1)];
  const gaps = starts.map(
    (start: number, index: number): Interval => [start, (set[index]?.[0] ?? largestCharacter + 1) - 1],
  );
  return gaps.filter(([first, last]: Interval) => first <= last);
}

export function intersection(sets: readonly CharacterSet[]): CharacterSet {
  return complement(union(sets.flatMap(complement)));
}

const [bracket, caret, hyphen, newline] = [..."]^-\n"].map((character: string) => character.charCodeAt(0));
const largestCodePoint = 0x10ffff;

function intervalText([first, last]: Interval): string {
  const [from, to] = [first, last].map((code: number) =>
    carrierText([isRawByte(code) ? code : Math.min(code, largestCodePoint)]),
  );
  return first === last ? from : last === first + 1 ? from + to : `${from}-${to}`;
}

/** `]` must come first, `-` last, and `^` anywhere but first. */
function bracketContents(set: CharacterSet, classes: readonly string[], negated: boolean): string {
  const [front, middle, back]: string[][] = [[], [], []];
  for (let [first, last] of set) {
    if (first === bracket) {
      front.push(intervalText([first, last]));
      continue;
    }
    if (last === bracket) front.push(intervalText([last, last--]));
    if (first === hyphen) back.push(intervalText([first, first++]));
    else if (last === hyphen && last === first + 1) back.push(intervalText([last, last--]));
    if (first === caret && !negated && front.length + middle.length === 0) back.unshift(intervalText([first, first++]));
    if (first <= last) middle.push(intervalText([first, last]));
  }
  const text = [...front, ...middle, ...classes.map((name: string) => `[:${name}:]`), ...back].join("");
  return text === "^-" ? "-^" : text;
}

export function pieceOfSet(set: CharacterSet, classes: readonly string[] = [], negated: boolean = false): Piece {
  if (classes.length === 0) {
    if (set.at(-1)?.[1] === largestCharacter && !isRawByte(set[set.length - 1][0]))
      return pieceOfSet(complement(set), [], !negated);
    if (set.length === 0) return negated ? atom("[^z-a]") : unmatchable;
    const only = set.length === 1 && set[0][0] === set[0][1] ? set[0] : undefined;
    if (only !== undefined && !negated) return quoted(intervalText(only));
    if (only?.[0] === newline) return atom(".");
  }
  return atom(`[${negated ? "^" : ""}${bracketContents(set, classes, negated)}]`);
}
