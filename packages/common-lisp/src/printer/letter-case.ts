// Case conversion of JavaScript strings by Lisp's rules, under which no character becomes two.
import { downcase, upcase } from "@situ-lisp/reader/internal";

const beyondAscii = /[\u0080-\uffff]/;
const words = /[\p{L}\p{Nd}]+/gu;

function convertEach(text: string, convert: (code: number) => number): string {
  let converted = "";
  for (const character of text) converted += String.fromCodePoint(convert(character.codePointAt(0) ?? 0));
  return converted;
}

export function upcaseText(text: string): string {
  return beyondAscii.test(text) ? convertEach(text, upcase) : text.toUpperCase();
}

export function downcaseText(text: string): string {
  return beyondAscii.test(text) ? convertEach(text, downcase) : text.toLowerCase();
}

/** Converts each run of letters and digits, given as its first character and its others. */
export function convertWords(text: string, convert: (first: string, others: string) => string): string {
  return text.replace(words, (word: string): string => {
    const [first] = word;
    return convert(first, word.slice(first.length));
  });
}
