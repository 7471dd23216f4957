// A syntax table is a char table of descriptors `(code . matching-character)`. The low bits of a code are a class, which
// is named here by its designator: "w" for word, " " for whitespace... The high bits are flags.
import { NIL, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import { CharTable } from "../support/char-table.ts";
import { error } from "../support/errors.ts";
import { el } from "../support/symbols.ts";

type Classes = Readonly<Record<string, string>>;

/** The characters up to U+00FF that are not word constituents in the standard table, except for the controls. */
const standardClasses: Classes = {
  " ": " \t\n\f\r\u00a0",
  _: "&*+-/<=>_|¢£¤¦¨©ª¬\u00ad®¯°±´¶·¸º¼½¾×÷",
  ".": "!#',.:;?@^`~¡§«»¿",
  "(": "([{",
  ")": ")]}",
  '"': '"',
  "\\": "\\",
};

/** The ASCII characters that are neither letters, digits nor symbol constituents in Emacs Lisp mode. */
const lispClasses: Classes = {
  " ": " \t\f",
  ">": "\n",
  "<": ";",
  "'": "#',`",
  "(": "([",
  ")": ")]",
  '"': '"',
  "\\": "\\",
};

function classAmong(classes: Classes, code: number): string | undefined {
  return Object.keys(classes).find((designator: string) => classes[designator].includes(String.fromCharCode(code)));
}

/** Beyond Latin-1 this goes by Unicode's categories, as Emacs's own table mostly does. */
function standardClass(code: number): string {
  if (code < 256) return classAmong(standardClasses, code) ?? (code < 32 || code === 127 ? "." : "w");
  if (code < 0x2000 || code > 0xffff) return "w";
  const character = String.fromCharCode(code);
  if (/[\p{Zs}\u200b]/u.test(character)) return " ";
  if (code > 0x200b && code < 0x2028) return ".";
  if (/\p{Ps}/u.test(character)) return "(";
  if (/\p{Pe}/u.test(character)) return ")";
  if (/\p{P}/u.test(character)) return ".";
  return /[\p{Sm}€\u2190-\u244f\u2500-\u254b]/u.test(character) ? "_" : "w";
}

/** In the order of their codes. */
export const designators = " .w_()'\"$\\/<>@!|";
/** In the order of their bits. */
const flagLetters = "1234pbnc";
const firstFlagBit = 16;

export function classOfCode(code: number): string {
  return designators[code & 15];
}

export function hasFlag(code: number, letter: string): boolean {
  return ((code >> (firstFlagBit + flagLetters.indexOf(letter))) & 1) === 1;
}

export function codeOfDescriptor(descriptor: Value): number {
  return descriptor instanceof Cons && typeof descriptor.car === "number" ? descriptor.car : 0;
}

/** As `string-to-syntax`. */
export function parseDescriptor(text: string): Value {
  const [designator = "", match = " ", ...flags] = text.replace(/^-/, " ");
  if (designator === "" || !designators.includes(designator))
    throw error`Invalid syntax description letter: ${designator}`;
  const bit = (letter: string): number =>
    flagLetters.includes(letter) ? 1 << (firstFlagBit + flagLetters.indexOf(letter)) : 0;
  const code = flags.reduce((all: number, letter: string) => all | bit(letter), designators.indexOf(designator));
  return designator === "@" ? NIL : new Cons(code, match === " " ? NIL : (match.codePointAt(0) ?? NIL));
}

export function syntaxClass(table: CharTable, code: number): string {
  return classOfCode(codeOfDescriptor(table.get(code)));
}

export function makeSyntaxTable(parent: CharTable | undefined): CharTable {
  const table = new CharTable(el("syntax-table"));
  table.parent = parent;
  return table;
}

/** Characters of one class share a descriptor, unless they are brackets. */
function descriptorMaker(): (designator: string, code: number) => Value {
  const shared = Array.from(designators, (_, index: number) => new Cons(index, NIL));
  return (designator, code) => {
    if (designator !== "(" && designator !== ")") return shared[designators.indexOf(designator)];
    const distance = "[]{}［］｛｝".includes(String.fromCharCode(code)) ? 2 : 1;
    return new Cons(designators.indexOf(designator), designator === "(" ? code + distance : code - distance);
  };
}

export function makeStandardTable(): CharTable {
  const [table, descriptor] = [makeSyntaxTable(undefined), descriptorMaker()];
  table.rule = (code: number) => descriptor(standardClass(code), code);
  for (let code = 0; code < 256; code++) table.set(code, code, table.rule(code));
  return table;
}

export function makeLispTable(standard: CharTable): CharTable {
  const [table, descriptor] = [makeSyntaxTable(standard), descriptorMaker()];
  for (let code = 0; code < 128; code++) {
    if (!/[a-z0-9]/i.test(String.fromCharCode(code)))
      table.set(code, code, descriptor(classAmong(lispClasses, code) ?? "_", code));
  }
  table.set(64, 64, parseDescriptor("_ p"));
  return table;
}

function scriptOf(code: number): string | undefined {
  if (code < 0x250) return "Latin";
  if (code > 0x10ffff) return undefined;
  const character = String.fromCodePoint(code);
  const scripts =
    /(?<Latin>\p{sc=Latn})|(?<Greek>\p{sc=Grek})|(?<Cyrillic>\p{sc=Cyrl})|(?<Hebrew>\p{sc=Hebr})|(?<Arabic>\p{sc=Arab})|(?<Thai>\p{sc=Thai})|(?<Hangul>\p{sc=Hang})|(?<Han>\p{sc=Hani})|(?<Hiragana>\p{sc=Hira})|(?<Katakana>\p{sc=Kana})|(?<Symbol>\p{So})/u;
  return Object.entries(scripts.exec(character)?.groups ?? {}).find(([, found]) => found !== undefined)?.[0];
}

/** Whether a word ends between two word constituents, as it does where the script changes. */
export function separatesWords(before: number, after: number): boolean {
  const [first, second] = [scriptOf(before), scriptOf(after)];
  if (first === undefined || second === undefined || first === second) return false;
  return !(first === "Han" && (second === "Hiragana" || second === "Katakana"));
}
