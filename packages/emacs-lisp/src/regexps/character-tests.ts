// Which characters a pattern for a single character matches.
import { syntaxClass } from "../buffers/syntax-table.ts";
import { downcaseCharacter, upcaseCharacter } from "../strings/letter-case.ts";
import type { CharTable } from "../support/char-table.ts";
import type { CharacterSet, SingleCharacter } from "./pattern.ts";

export type CharacterTest = (code: number, syntax: CharTable) => boolean;

function matching(expression: RegExp): CharacterTest {
  return (code) => code <= 0x10ffff && expression.test(String.fromCodePoint(code));
}

const isPrinting = matching(/[^\p{Cc}\p{Cs}\p{Cn}]/u);
const isAsciiPunctuation = matching(/[!-/:-@[-`{-~]/);

const classes: Readonly<Record<string, CharacterTest>> = {
  alpha: matching(/[\p{L}\p{M}\p{Nl}]/u),
  alnum: matching(/[\p{L}\p{M}\p{Nl}\p{Nd}]/u),
  digit: (code) => code >= 48 && code <= 57,
  xdigit: matching(/[0-9a-fA-F]/),
  blank: matching(/[\t\p{Zs}]/u),
  cntrl: (code) => code < 32,
  graph: matching(/[^\p{Z}\p{Cc}\p{Cs}\p{Cn}]/u),
  print: isPrinting,
  punct: (code, syntax) => (code < 128 ? isAsciiPunctuation(code, syntax) : syntaxClass(syntax, code) !== "w"),
  space: (code, syntax) => syntaxClass(syntax, code) === " ",
  word: (code, syntax) => syntaxClass(syntax, code) === "w",
  upper: (code) => downcaseCharacter(code) !== code,
  lower: (code) => downcaseCharacter(code) === code && upcaseCharacter(code) !== code,
  ascii: (code) => code < 128,
  unibyte: (code) => code < 128,
  nonascii: (code) => code >= 128,
  multibyte: (code) => code >= 128,
};

/** The categories that follow from a character's Unicode properties. */
const categories: Readonly<Record<string, CharacterTest | undefined>> = {
  a: (code) => code >= 32 && code < 128,
  l: matching(/[ -\u024f\p{Script=Latin}]/u),
  g: matching(/\p{Script=Greek}/u),
  y: matching(/\p{Script=Cyrillic}/u),
  b: matching(/\p{Script=Arabic}/u),
  w: matching(/\p{Script=Hebrew}/u),
  t: matching(/\p{Script=Thai}/u),
  h: matching(/\p{Script=Hangul}/u),
  c: matching(/\p{Script=Han}/u),
  C: matching(/\p{Script=Han}/u),
  H: matching(/\p{Script=Hiragana}/u),
  K: matching(/\p{Script=Katakana}/u),
  j: matching(/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u),
  "^": matching(/\p{M}/u),
  ".": matching(/[\p{L}\p{N}\p{P}\p{S}\p{Zs}]/u),
  "|": matching(/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u),
  // A line may not start with one of these, nor end with one of the next.
  ">": matching(/[\p{Pe}\p{Pf}\p{Terminal_Punctuation}]/u),
  "<": matching(/[\p{Ps}\p{Pi}]/u),
  e: matching(/\p{Script=Ethiopic}/u),
  o: matching(/\p{Script=Lao}/u),
  q: matching(/\p{Script=Tibetan}/u),
};

export function isClassName(name: string): boolean {
  return Object.hasOwn(classes, name);
}

function setTest({ negated, ranges, classes: names }: CharacterSet, foldCase: boolean): CharacterTest {
  const tests = names.map((name: string) => classes[name]);
  const holds: CharacterTest = (code, syntax) =>
    ranges.some(([lowest, highest]) => code >= lowest && code <= highest) || tests.some((test) => test(code, syntax));
  const test: CharacterTest = (code, syntax) =>
    negated !==
    (holds(code, syntax) ||
      (foldCase && (holds(downcaseCharacter(code), syntax) || holds(upcaseCharacter(code), syntax))));
  if (names.includes("space") || names.includes("word")) return test;
  // No syntax table can change the answer for an ASCII character, so it is worked out once.
  const known = new Array<boolean | undefined>(128).fill(undefined);
  return (code, syntax) => {
    if (code >= 128) return test(code, syntax);
    known[code] ??= test(code, syntax);
    return known[code];
  };
}

export function characterTest(pattern: SingleCharacter, foldCase: boolean): CharacterTest {
  switch (pattern.kind) {
    case "character": {
      const wanted = foldCase ? downcaseCharacter(pattern.code) : pattern.code;
      return foldCase ? (code) => downcaseCharacter(code) === wanted : (code) => code === wanted;
    }
    case "any":
      return (code) => code !== 10;
    case "syntax":
      return (code, syntax) => (syntaxClass(syntax, code) === pattern.designator) !== pattern.negated;
    case "category":
      return (code, syntax) => (categories[pattern.designator]?.(code, syntax) ?? false) !== pattern.negated;
    case "set":
      return setTest(pattern, foldCase);
  }
}
