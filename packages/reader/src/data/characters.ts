// Facts about characters that the reader and the printer must agree on.
import { characterCodeLimit } from "./values.ts";

const controlNames: readonly string[] = (
  "Nul Soh Stx Etx Eot Enq Ack Bel Backspace Tab Newline Vt Page Return So Si " +
  "Dle Dc1 Dc2 Dc3 Dc4 Nak Syn Etb Can Em Sub Esc Fs Gs Rs Us Space"
).split(" ");

const upperControlNames = controlNames.map((name: string) => name.toUpperCase());

const otherNames: Readonly<Record<string, number>> = {
  NULL: 0,
  BELL: 7,
  LINEFEED: 10,
  FORMFEED: 12,
  ESCAPE: 27,
  ALTMODE: 27,
  RUBOUT: 127,
  DELETE: 127,
  DEL: 127,
  "NEXT-LINE": 0x85,
  "NO-BREAK_SPACE": 0xa0,
  SOFT_HYPHEN: 0xad,
  ZERO_WIDTH_SPACE: 0x200b,
  LINE_SEPARATOR: 0x2028,
  PARAGRAPH_SEPARATOR: 0x2029,
  IDEOGRAPHIC_SPACE: 0x3000,
  "ZERO_WIDTH_NO-BREAK_SPACE": 0xfeff,
  REPLACEMENT_CHARACTER: 0xfffd,
};

export function isGraphic(code: number): boolean {
  return (code >= 32 && code < 127) || code >= 160;
}

/** Space and the characters that are not graphic have names. */
export function characterName(code: number): string | undefined {
  if (code < controlNames.length) return controlNames[code];
  if (code === 127) return "Rubout";
  return isGraphic(code) ? undefined : `U${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

export function codeOfName(name: string): number | undefined {
  const upper = name.toUpperCase();
  const control = upperControlNames.indexOf(upper);
  if (control >= 0) return control;
  if (Object.hasOwn(otherNames, upper)) return otherNames[upper];
  const code = /^U\+?[0-9A-F]+$/.test(upper) ? Number.parseInt(upper.replace(/^U\+?/, ""), 16) : characterCodeLimit;
  return code < characterCodeLimit ? code : undefined;
}

/**
 * Tabulates a function of code points, in pages of 256 that are made on first use. The engine knows Unicode, but to ask
 * it takes a string and often a regular expression.
 */
export function tabulate(property: (code: number) => number): (code: number) => number {
  const pages = new Map<number, Int32Array>();
  const unknown = -1;
  return (code: number): number => {
    let page = pages.get(code >> 8);
    if (page === undefined) {
      page = new Int32Array(256).fill(unknown);
      pages.set(code >> 8, page);
    }
    if (page[code & 255] === unknown) page[code & 255] = property(code);
    return page[code & 255];
  };
}

/** Lisp gives a character case only when the two cases map to each other, one to one (CLHS 13.1.4.3). */
function otherCase(code: number, there: (text: string) => string, back: (text: string) => string): number {
  const text = String.fromCodePoint(code);
  const mapped = there(text);
  if (mapped.length !== text.length || back(mapped) !== text || !/^[\p{Lu}\p{Ll}]{2}$/u.test(text + mapped))
    return code;
  return mapped.codePointAt(0) ?? code;
}

const toUpper = (text: string): string => text.toUpperCase();
const toLower = (text: string): string => text.toLowerCase();

const upperCodes = tabulate((code) => otherCase(code, toUpper, toLower));
const lowerCodes = tabulate((code) => otherCase(code, toLower, toUpper));

export function upcase(code: number): number {
  if (code < 128) return code >= 97 && code <= 122 ? code - 32 : code;
  return upperCodes(code);
}

export function downcase(code: number): number {
  if (code < 128) return code >= 65 && code <= 90 ? code + 32 : code;
  return lowerCodes(code);
}

/** The weight of a character as a digit in a radix, or -1. */
export function digitWeight(code: number, radix: number): number {
  const letter = code | 32;
  const weight = code >= 48 && code <= 57 ? code - 48 : letter >= 97 && letter <= 122 ? letter - 87 : radix;
  return weight < radix ? weight : -1;
}
