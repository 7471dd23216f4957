// The case of letters. A character always maps to one character; in a string it may map to several, as ß does to SS.

import { type Codes, codesOfText } from "@situ-lisp/reader/internal";
import { syntaxClass } from "../buffers/syntax-table.ts";
import type { CharTable } from "../support/char-table.ts";

const largestCodePoint = 0x10ffff;
const [sharpS, capitalSharpS, capitalSigma, finalSigma] = codesOfText("ßẞΣς");

/** Only an ASCII character maps to an ASCII one. */
function convert(code: number, conversion: (text: string) => string): number[] {
  const codes = code > largestCodePoint ? [code] : codesOfText(conversion(String.fromCodePoint(code)));
  return codes.length === 1 && code >= 128 && codes[0] < 128 ? [code] : codes;
}

const toUpper = (text: string): string => text.toUpperCase();
const toLower = (text: string): string => text.toLowerCase();

function toTitle(text: string): string {
  const digraph = ["Ǆǅǆ", "Ǉǈǉ", "Ǌǋǌ", "Ǳǲǳ"].find((forms: string) => forms.includes(text));
  const [first, ...others] = toUpper(text);
  return digraph?.[1] ?? first + toLower(others.join(""));
}

function convertCharacter(code: number, conversion: (text: string) => string): number {
  const codes = convert(code, conversion);
  return codes.length === 1 ? codes[0] : code;
}

export function upcaseCharacter(code: number): number {
  if (code < 128) return code >= 97 && code <= 122 ? code - 32 : code;
  return code === sharpS ? capitalSharpS : convertCharacter(code, toUpper);
}

export function downcaseCharacter(code: number): number {
  if (code < 128) return code >= 65 && code <= 90 ? code + 32 : code;
  return convertCharacter(code, toLower);
}

export type CaseChange = "upcase" | "downcase" | "capitalize" | "upcase-initials";

export function changeCharacterCase(change: CaseChange, code: number): number {
  if (change === "downcase") return downcaseCharacter(code);
  return change === "upcase" || code === sharpS ? upcaseCharacter(code) : convertCharacter(code, toTitle);
}

export function changeCase(change: CaseChange, codes: Codes, syntax: CharTable): number[] {
  const isWord = (index: number): boolean =>
    index >= 0 && index < codes.length && syntaxClass(syntax, codes[index]) === "w";
  const changed = (code: number, index: number): number | number[] => {
    if (change === "upcase") return code < 128 ? upcaseCharacter(code) : convert(code, toUpper);
    if (change !== "downcase" && !isWord(index - 1)) return convert(code, toTitle);
    if (change === "upcase-initials") return code;
    if (code === capitalSigma && isWord(index - 1) && !isWord(index + 1)) return finalSigma;
    return code < 128 ? downcaseCharacter(code) : convert(code, toLower);
  };
  const result: number[] = [];
  for (let index = 0; index < codes.length; index++) {
    const next = changed(codes[index], index);
    if (typeof next === "number") result.push(next);
    else result.push(...next);
  }
  return result;
}
