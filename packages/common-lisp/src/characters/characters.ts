// A character is a Unicode code point, with no other attributes.
import { lisp, NIL, type Value } from "@situ-lisp/reader";
import {
  Character,
  characterCodeLimit,
  codesOfText,
  digitWeight,
  downcase,
  errorOf,
  isGraphic,
  tabulate,
  typeError,
  upcase,
} from "@situ-lisp/reader/internal";
import { asCharacter, asCount, asDesignatedText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const characters = new Section();

const codeOf = (character: Value): number => asCharacter(character).code;

characters.defineConstant("char-code-limit", characterCodeLimit);

characters.defineFunction("characterp", "object", (_, object) => object instanceof Character);
characters.defineFunction("char-code", "character", (_, character) => codeOf(character));
characters.defineFunction("char-int", "character", (_, character) => codeOf(character));

characters.defineFunction("code-char", "code", (_, code) => {
  if (typeof code === "number" && code >= 0 && code < characterCodeLimit) return Character.of(code);
  throw typeError(code, lisp`(integer 0 (${characterCodeLimit}))`);
});

characters.defineFunction("character", "designator", (_, designator) => {
  if (designator instanceof Character) return designator;
  const codes = codesOfText(asDesignatedText(designator));
  if (codes.length === 1) return Character.of(codes[0]);
  throw errorOf("type-error", {
    datum: designator,
    "expected-type": lisp`(or character (string 1))`,
  })`${designator} does not designate a character, because it is not one character long.`;
});

const inCategory = (pattern: RegExp): ((code: number) => number) =>
  tabulate((code: number) => Number(pattern.test(String.fromCodePoint(code))));
const letters = inCategory(/\p{L}/u);
const decimalDigits = inCategory(/\p{Nd}/u);

function isAlphabetic(code: number): boolean {
  if (code < 128) return (code | 32) >= 97 && (code | 32) <= 122;
  return letters(code) === 1;
}

function isDecimalDigit(code: number): boolean {
  return code < 128 ? code >= 48 && code <= 57 : decimalDigits(code) === 1;
}

export function isAlphanumeric(code: number): boolean {
  return isAlphabetic(code) || isDecimalDigit(code);
}

/** Like `digitWeight`, but it also knows the decimal digits of other scripts, which are no part of Lisp's syntax. */
export function anyDigitWeight(code: number, radix: number): number {
  if (code < 128) return digitWeight(code, radix);
  // Unicode lays out decimal digits in runs from zero to nine, and some runs follow one another.
  let run = 0;
  while (isDecimalDigit(code - run)) run++;
  const weight = (run - 1) % 10;
  return weight < radix ? weight : -1;
}

function definePredicate(name: string, holds: (code: number) => boolean): void {
  characters.defineFunction(name, "character", (_, character) => holds(codeOf(character)));
}

definePredicate("alpha-char-p", isAlphabetic);
definePredicate("alphanumericp", isAlphanumeric);
definePredicate("graphic-char-p", isGraphic);
definePredicate("standard-char-p", (code) => code === 10 || (code >= 32 && code < 127));
definePredicate("upper-case-p", (code) => downcase(code) !== code);
definePredicate("lower-case-p", (code) => upcase(code) !== code);
definePredicate("both-case-p", (code) => upcase(code) !== downcase(code));

characters.defineFunction("char-upcase", "character", (_, character) => Character.of(upcase(codeOf(character))));
characters.defineFunction("char-downcase", "character", (_, character) => Character.of(downcase(codeOf(character))));

export function asRadix(value: Value): number {
  if (typeof value === "number" && value >= 2 && value <= 36) return value;
  throw typeError(value, lisp`(integer 2 36)`);
}

characters.defineFunction("digit-char-p", "character &optional radix", (_, character, radix = 10) => {
  const weight = anyDigitWeight(codeOf(character), asRadix(radix));
  return weight < 0 ? NIL : weight;
});

characters.defineFunction("digit-char", "weight &optional radix", (_, weight, radix = 10) => {
  const digit = asCount(weight);
  return digit < asRadix(radix) ? Character.of(digit < 10 ? 48 + digit : 55 + digit) : NIL;
});
