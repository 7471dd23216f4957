// The symbols of the `rx` notation.
import type { Value } from "@situ-lisp/reader";
import { el } from "../support/symbols.ts";
import { atom, type Piece, unmatchable } from "./pieces.ts";

/** Each key lists the names of one entry. */
function table<Entry>(entries: Readonly<Record<string, Entry>>): ReadonlyMap<Value, Entry> {
  return new Map(
    Object.entries(entries).flatMap(([names, entry]) => names.split(" ").map((name) => [el(name), entry] as const)),
  );
}

export const namedPieces: ReadonlyMap<Value, Piece> = table({
  "nonl not-newline any": atom("."),
  "anychar anything": atom("[^z-a]"),
  unmatchable,
  "bol line-start": { parts: ["^"], kind: "sequence", mustStart: true },
  "eol line-end": { parts: ["$"], kind: "sequence", mustEnd: true },
  "bos bot string-start buffer-start": atom("\\`"),
  "eos eot string-end buffer-end": atom("\\'"),
  point: atom("\\="),
  "bow word-start": atom("\\<"),
  "eow word-end": atom("\\>"),
  "word-boundary": atom("\\b"),
  "not-word-boundary": atom("\\B"),
  "symbol-start": atom("\\_<"),
  "symbol-end": atom("\\_>"),
  "not-wordchar": atom("\\W"),
});

export const characterClasses: ReadonlyMap<Value, string> = table({
  "digit numeric num": "digit",
  "control cntrl": "cntrl",
  "hex hex-digit xdigit": "xdigit",
  blank: "blank",
  "graphic graph": "graph",
  "printing print": "print",
  "alphanumeric alnum": "alnum",
  "letter alphabetic alpha": "alpha",
  ascii: "ascii",
  nonascii: "nonascii",
  "lower lower-case": "lower",
  "upper upper-case": "upper",
  "punctuation punct": "punct",
  "space whitespace white": "space",
  "word wordchar": "word",
  unibyte: "unibyte",
  multibyte: "multibyte",
});

export const syntaxCodes: ReadonlyMap<Value, string> = table({
  whitespace: "-",
  punctuation: ".",
  word: "w",
  symbol: "_",
  "open-parenthesis": "(",
  "close-parenthesis": ")",
  "expression-prefix": "'",
  "string-quote": '"',
  "paired-delimiter": "$",
  escape: "\\",
  "character-quote": "/",
  "comment-start": "<",
  "comment-end": ">",
  "string-delimiter": "|",
  "comment-delimiter": "!",
});

export const categoryCodes: ReadonlyMap<Value, string> = table({
  "space-for-indent": " ",
  base: ".",
  consonant: "0",
  "base-vowel": "1",
  "upper-diacritical-mark": "2",
  "lower-diacritical-mark": "3",
  "tone-mark": "4",
  symbol: "5",
  digit: "6",
  "vowel-modifying-diacritical-mark": "7",
  "vowel-sign": "8",
  "semivowel-lower": "9",
  "not-at-end-of-line": "<",
  "not-at-beginning-of-line": ">",
  "alpha-numeric-two-byte": "A",
  "chinese-two-byte chinse-two-byte": "C",
  "greek-two-byte": "G",
  "japanese-hiragana-two-byte": "H",
  "indian-two-byte": "I",
  "japanese-katakana-two-byte": "K",
  "strong-left-to-right": "L",
  "korean-hangul-two-byte": "N",
  "strong-right-to-left": "R",
  "cyrillic-two-byte": "Y",
  "combining-diacritic": "^",
  ascii: "a",
  arabic: "b",
  chinese: "c",
  ethiopic: "e",
  greek: "g",
  korean: "h",
  indian: "i",
  japanese: "j",
  "japanese-katakana": "k",
  latin: "l",
  lao: "o",
  tibetan: "q",
  "japanese-roman": "r",
  thai: "t",
  vietnamese: "v",
  hebrew: "w",
  cyrillic: "y",
  "can-break": "|",
});

/** The operator that each head of a form is. `(? ...)` and `(?? ...)` are read with a character for a head. */
export const operators: ReadonlyMap<Value, string> = new Map([
  ...table({
    "seq : and sequence": "seq",
    "or |": "or",
    "any in char": "any",
    "zero-or-more 0+": "zero-or-more",
    "one-or-more 1+": "one-or-more",
    "zero-or-one opt optional": "zero-or-one",
    "group submatch": "group",
    "group-n submatch-n": "group-n",
    "regexp regex": "regexp",
  }),
  ..."* + ? *? +? ?? = >= ** repeat minimal-match maximal-match not not-char not-syntax intersection backref syntax category literal eval"
    .split(" ")
    .map((name: string) => [el(name), name] as const),
  [" ".charCodeAt(0), "?"],
  ["?".charCodeAt(0), "??"],
]);
