// Making strings, and converting between strings, characters and numbers.

import { listOf, NIL } from "@situ-lisp/reader";
import {
  checkpoint,
  GeneralVector,
  heavyStep,
  makeString,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { printValue } from "../printer/printer.ts";
import { concatenateStrings, elementsOf, sequenceLike, stringOf, subarrayBounds } from "../sequences/elements.ts";
import { annotate, annotationOf, holdsBytes, multibyteCodes, stringLike, substringOf } from "../support/annotations.ts";
import {
  asCharacter,
  asCodes,
  asFixnum,
  asNatural,
  asNumber,
  asString,
  asText,
  isCharacter,
} from "../support/arguments.ts";
import { argsOutOfRange, wrongType } from "../support/errors.ts";
import { largestCharacter } from "../support/objects.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { parseInRadix, parseNumber } from "../syntax/numbers.ts";
import { changeCase, changeCharacterCase, downcaseCharacter } from "./letter-case.ts";
import { characterWidth, prefixOfWidth, textWidth } from "./width.ts";

export const strings = new Section();

strings.defineFunction("stringp", "object", (_, object) => object instanceof SimpleString);
strings.defineFunction("string-or-null-p", "object", (_, object) => object === NIL || object instanceof SimpleString);
strings.defineFunction(
  "char-or-string-p",
  "object",
  (_, object) => isCharacter(object) || object instanceof SimpleString,
);
strings.defineFunction("characterp", "object &optional ignored", (_, object) => isCharacter(object));
strings.defineFunction("max-char", "", () => largestCharacter);

strings.defineFunction("string", "&rest characters", (_, characters) => stringOf(characters));
strings.defineFunction("concat", "&rest sequences", (_, sequences) => concatenateStrings(sequences));
strings.defineFunction(
  "make-string",
  "length init &optional multibyte",
  (_, length, init) => new SimpleString(copiesOf(asCharacter(init), asNatural(length))),
);

strings.defineFunction("substring", "string &optional from to", (_, string, from, to) => {
  if (string instanceof SimpleString) return substringOf(string, ...subarrayBounds(string, from, to));
  if (!(string instanceof GeneralVector)) throw wrongType("arrayp", string);
  return sequenceLike(string, string.items.slice(...subarrayBounds(string, from, to)));
});

strings.defineFunction("substring-no-properties", "string &optional from to", (_, string, from, to) => {
  const codes = asCodes(string).slice(...subarrayBounds(asString(string), from, to));
  return annotate(new SimpleString(codes), undefined, annotationOf(asString(string))?.multibyte);
});
strings.defineFunction("clear-string", "string", (_, string) => {
  for (let index = 0; index < asString(string).length; index++) asString(string).setCode(index, 0);
  return NIL;
});

strings.defineFunction("char-to-string", "character", (_, character) => stringOf([character]));
strings.defineFunction("string-to-char", "string", (_, string) => asCodes(string)[0] ?? 0);
strings.defineFunction("string-to-list", "string", (_, string) => listOf(elementsOf(string)));
strings.defineFunction("string-to-vector", "string", (_, string) => new GeneralVector(elementsOf(string)));
strings.defineFunction("number-to-string", "number", (_, number) => makeString(printValue(asNumber(number))));
strings.defineAlias("int-to-string", "number-to-string");

strings.defineFunction("string-to-number", "string &optional base", (_, string, base) => {
  const text = asText(string).replace(/^[ \t]+/, "");
  const radix = base === NIL ? 10 : asFixnum(base);
  if (radix < 2 || radix > 16) throw argsOutOfRange(base);
  if (radix === 10)
    return parseNumber(/^[+-]?(\d*\.\d+|\d+\.?)([eE]([+-]?\d+|\+INF|\+NaN))?/.exec(text)?.[0] ?? "") ?? 0;
  return (
    parseInRadix(new RegExp(`^[+-]?[${"0123456789abcdef".slice(0, radix)}]*`, "i").exec(text)?.[0] ?? "", radix) ?? 0
  );
});

/** The bits above a character's code are the modifier keys that were held with it. */
const modifierBits = 0xfc00000;

for (const change of ["upcase", "downcase", "capitalize", "upcase-initials"] as const) {
  strings.defineFunction(change, "object", (image, object) => {
    if (object instanceof SimpleString)
      return stringLike(
        object,
        changeCase(change, multibyteCodes(object), currentBuffer(image).syntax).map((code: number) =>
          holdsBytes(object) ? code & 255 : code,
        ),
      );
    if (typeof object !== "number" || object < 0) throw wrongType("char-or-string-p", object);
    return object > modifierBits + largestCharacter
      ? object
      : changeCharacterCase(change, object & largestCharacter) | (object & modifierBits);
  });
}

strings.defineFunction("char-equal", "a b", (image, a, b) => {
  const [first, second] = [asCharacter(a), asCharacter(b)];
  return (
    first === second ||
    (image.value(el("case-fold-search")) !== NIL && downcaseCharacter(first) === downcaseCharacter(second))
  );
});

strings.defineFunction("subst-char-in-string", "from to string &optional in-place", (_, from, to, string, inPlace) => {
  const result = inPlace === NIL ? substringOf(asString(string)) : asString(string);
  for (const [index, code] of stringCodes(result).entries()) if (code === from) result.setCode(index, asCharacter(to));
  return result;
});

strings.defineFunction("char-width", "character", (_, character) => characterWidth(asCharacter(character)));

strings.defineFunction("string-width", "string &optional from to", (_, string, from, to) =>
  textWidth(asCodes(string).slice(...subarrayBounds(asString(string), from, to))),
);

strings.defineFunction(
  "truncate-string-to-width",
  "string end-column &optional start-column padding ellipsis property",
  (_, string, endColumn, startColumn, padding, ellipsis) => {
    const codes = asCodes(string);
    const [start, limit] = [startColumn === NIL ? 0 : asFixnum(startColumn), asFixnum(endColumn, "number-or-marker-p")];
    const pad = (count: number): number[] => (padding === NIL ? [] : copiesOf(asCharacter(padding), count));
    const offered = ellipsis === NIL ? [] : stringCodes(ellipsis instanceof SimpleString ? ellipsis : makeString("…"));
    const ending = textWidth(codes) > Math.max(limit, textWidth(offered)) ? offered : [];
    const end = limit - textWidth(ending);
    if (textWidth(codes) < start) return new SimpleString(pad(limit));
    const skipped = start > 0 ? codes.slice(0, prefixOfWidth(codes, start - 1).length + 1) : [];
    const kept = prefixOfWidth(codes.slice(skipped.length), end - textWidth(skipped));
    return new SimpleString([
      ...pad(textWidth(skipped) - start),
      ...kept,
      ...pad(end - textWidth(skipped) - textWidth(kept)),
      ...ending,
    ]);
  },
);
strings.markStandIns("truncate-string-to-width");

/** The engine orders combining marks in quadratic time, and cannot be interrupted, so a long run is sorted first. */
function orderLongRuns(text: string, form: "NFD" | "NFKD"): string {
  const isAfter = (a: string, b: string): number => Number((a + b).normalize(form) !== a + b);
  const compare = (a: string, b: string): number => {
    checkpoint(heavyStep);
    return isAfter(a, b) - isAfter(b, a);
  };
  return text.replace(/[\p{M}\uff9e\uff9f]{100,}/gu, (run: string): string => {
    // A mark that does not combine stays where it is, and no other passes it.
    const groups: string[][] = [[]];
    for (const mark of [...run].flatMap((each: string) => [...each.normalize(form)])) {
      checkpoint(heavyStep);
      if (isCombining(mark.codePointAt(0) ?? 0)) groups[groups.length - 1].push(mark);
      else groups.push([mark], []);
    }
    return groups.flatMap((group: string[]) => group.sort(compare)).join("");
  });
}

for (const form of ["NFC", "NFD", "NFKC", "NFKD"]) {
  strings.defineFunction(`ucs-normalize-${form}-string`, "string", (_, string) =>
    makeString(orderLongRuns(asText(string), form.includes("K") ? "NFKD" : "NFD").normalize(form)),
  );
}

/** Canonical ordering moves exactly the marks that have a combining class, here past the lowest or the highest. */
function isCombining(code: number): boolean {
  const mark = String.fromCodePoint(code);
  const reorders = (text: string): boolean =>
    text.normalize("NFD") !== [...text].map((each) => each.normalize("NFD")).join("");
  return /\p{M}/u.test(mark) && (reorders(`${mark}\u0334`) || reorders(`\u0345${mark}`));
}

strings.defineVariable("ucs-normalize-combining-chars", () =>
  listOf(Array.from({ length: 0x20000 }, (_, code: number) => code).filter(isCombining)),
);
