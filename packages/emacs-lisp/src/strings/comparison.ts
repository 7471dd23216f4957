// Comparing strings, and finding one in another.

import { NIL, T, type Value } from "@situ-lisp/reader";
import { type Codes, checkpoint, codesOfText, LispSymbol, stringCodes, textOfCodes } from "@situ-lisp/reader/internal";
import { bytesOf } from "../characters/codecs.ts";
import { lengthOf, subarrayBounds } from "../sequences/elements.ts";
import { multibyteCodes } from "../support/annotations.ts";
import { asCodes, asInteger, asString } from "../support/arguments.ts";
import { argsOutOfRange } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { symbolName } from "../support/symbols.ts";
import { upcaseCharacter } from "./letter-case.ts";

export const comparison = new Section();

export function stringOrSymbolCodes(value: Value): Codes {
  return value instanceof LispSymbol ? codesOfText(symbolName(value)) : multibyteCodes(asString(value));
}

/** Zero if they are the same. Otherwise one more than the length of the common prefix, negated if `a` is less. */
function compareCodes(a: Codes, b: Codes, ignoreCase: boolean): number {
  const common = Math.min(a.length, b.length);
  for (let index = 0; index < common; index++) {
    const difference = ignoreCase ? upcaseCharacter(a[index]) - upcaseCharacter(b[index]) : a[index] - b[index];
    if (difference !== 0) return Math.sign(difference) * (index + 1);
  }
  return Math.sign(a.length - b.length) * (common + 1);
}

export function sameText(a: Codes, b: Codes, ignoreCase: boolean = false): boolean {
  return a.length === b.length && compareCodes(a, b, ignoreCase) === 0;
}

export function hasPrefix(codes: Codes, prefix: Codes, ignoreCase: boolean = false): boolean {
  return sameText(prefix, codes.slice(0, prefix.length), ignoreCase);
}

export function hasSuffix(codes: Codes, suffix: Codes, ignoreCase: boolean = false): boolean {
  return sameText(suffix, codes.slice(Math.max(0, codes.length - suffix.length)), ignoreCase);
}

/** -1 if there is no occurrence from `start` on. */
export function indexOfCodes(haystack: Codes, needle: Codes, start: number): number {
  for (let index = start; index + needle.length <= haystack.length; index++) {
    const mismatch = needle.findIndex((code: number, offset: number) => haystack[index + offset] !== code);
    if (mismatch < 0) return index;
    checkpoint(mismatch);
  }
  return -1;
}

function order(a: Value, b: Value, ignoreCase: Value = NIL): number {
  return compareCodes(stringOrSymbolCodes(a), stringOrSymbolCodes(b), ignoreCase !== NIL);
}

comparison.defineFunction("string-equal", "a b", (_, a, b) => order(a, b) === 0);
comparison.defineFunction("string-lessp", "a b", (_, a, b) => order(a, b) < 0);
comparison.defineFunction("string-greaterp", "a b", (_, a, b) => order(b, a) < 0);
comparison.defineAlias("string=", "string-equal");
comparison.defineAlias("string<", "string-lessp");
comparison.defineAlias("string>", "string-greaterp");
comparison.defineFunction("string-empty-p", "string", (_, string) => stringOrSymbolCodes(string).length === 0);

// Every locale collates as the C locale does.
comparison.defineFunction(
  "string-collate-equalp",
  "a b &optional locale ignore-case",
  (_, a, b, _locale, ignoreCase) => order(a, b, ignoreCase) === 0,
);
comparison.defineFunction(
  "string-collate-lessp",
  "a b &optional locale ignore-case",
  (_, a, b, _locale, ignoreCase) => order(a, b, ignoreCase) < 0,
);

function comparedPart(string: Value, start: Value, end: Value): Codes {
  const whole = asString(string);
  return stringCodes(whole).slice(
    ...subarrayBounds(whole, start, typeof end === "number" ? Math.min(end, whole.length) : end),
  );
}

comparison.defineFunction(
  "compare-strings",
  "a start1 end1 b start2 end2 &optional ignore-case",
  (_, a, start1, end1, b, start2, end2, ignoreCase) =>
    compareCodes(comparedPart(a, start1, end1), comparedPart(b, start2, end2), ignoreCase !== NIL) || T,
);

for (const [name, has] of Object.entries({ "string-prefix-p": hasPrefix, "string-suffix-p": hasSuffix })) {
  comparison.defineFunction(
    name,
    "part string &optional ignore-case",
    (_, part, string, ignoreCase) =>
      lengthOf(part) <= lengthOf(string) && has(asCodes(string), asCodes(part), ignoreCase !== NIL),
  );
}

comparison.defineFunction("string-search", "needle haystack &optional start", (_, needle, haystack, start) => {
  const [wanted, codes] = [asString(needle), multibyteCodes(asString(haystack))];
  const from = start === NIL ? 0 : Number(asInteger(start, "fixnump"));
  if (from < 0 || from > codes.length) throw argsOutOfRange(start);
  const index = indexOfCodes(codes, multibyteCodes(wanted), from);
  return index >= 0 && index;
});

/** Runs of digits count by their values. Among other characters, ~ comes first, then the end, then letters. */
function versionKey(text: string): number[] {
  const weight = (code: number): number =>
    code === 126 ? -1 : /[a-z]/i.test(String.fromCodePoint(code)) ? code : code + 256;
  return [...text.matchAll(/(\D*)(\d*)/g)].flatMap(([, others, digits]) => [
    ...codesOfText(others).map(weight),
    0,
    Number(digits),
  ]);
}

comparison.defineFunction("string-version-lessp", "a b", (_, a, b) => {
  const [first, second] = [a, b].map((name: Value) => textOfCodes(stringOrSymbolCodes(name)));
  const compareBy = (key: (name: string) => Codes): number => compareCodes(key(first), key(second), false);
  // They are ordered as file names: hidden ones first, and extensions count last.
  const visibility = (name: string): Codes => [/^(\.|$)/.test(name) ? 0 : 1];
  const stem = (name: string): Codes => versionKey(name.replace(/^\.|(\.[a-z~][a-z0-9~]*)*\.?$/gi, ""));
  return (compareBy(visibility) || compareBy(stem) || compareBy(versionKey) || order(a, b)) < 0;
});

comparison.defineFunction("string-distance", "a b &optional bytes", (_, a, b, bytes) => {
  const [first, second] = [a, b].map((string: Value) => (bytes === NIL ? asCodes(string) : bytesOf(asString(string))));
  let previous = Array.from({ length: second.length + 1 }, (_, index: number) => index);
  for (const code of first) {
    checkpoint(second.length);
    const row = [previous[0] + 1];
    for (const [index, other] of second.entries())
      row.push(Math.min(row[index] + 1, previous[index + 1] + 1, previous[index] + Number(code !== other)));
    previous = row;
  }
  return previous[second.length];
});
