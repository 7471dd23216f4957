// Conversions between Lisp's mutable strings of code points and JavaScript's strings.

import { ArrayHeader, isString, SimpleString } from "./arrays.ts";
import { checkpoint } from "./checkpoints.ts";
import { typeError } from "./faults.ts";
import { checkPlainLength } from "./limits.ts";
import { Character, type Value } from "./values.ts";

export function codesOfText(text: string): number[] {
  checkPlainLength(text.length);
  const codes: number[] = [];
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) ?? 0;
    if (code > 0xffff) index++;
    codes.push(code);
    checkpoint();
  }
  return codes;
}

/** The most arguments to hand to one JavaScript call. */
const chunkSize = 4096;

export function textOfCodes(codes: readonly number[], start: number = 0, end: number = codes.length): string {
  if (start === 0 && end === codes.length && end <= chunkSize) return String.fromCodePoint(...codes);
  let text = "";
  for (let from = start; from < end; from += chunkSize) {
    text += String.fromCodePoint(...codes.slice(from, Math.min(end, from + chunkSize)));
  }
  return text;
}

export function makeString(text: string): SimpleString {
  return new SimpleString(codesOfText(text));
}

/** The active code points of a string, which may be its own storage. Throws a type error for any other value. */
export function stringCodes(value: Value): readonly number[] {
  if (value instanceof SimpleString) return value.codes;
  if (!(value instanceof ArrayHeader && isString(value))) throw typeError(value, "string");
  if (!value.displaced && value.target instanceof SimpleString) return value.target.codes.slice(0, value.length);
  return Array.from({ length: value.length }, (_, index: number): number => {
    const element = value.get(index);
    return element instanceof Character ? element.code : 0;
  });
}

/** The text of a string. Throws a type error for any other value. */
export function stringText(value: Value): string {
  return textOfCodes(stringCodes(value));
}
