// What an Emacs string has besides its characters: text properties, and whether it holds bytes. Both are kept beside
// the few strings that need them, so a plain string is the core's own. A plain one is multibyte if it is not all ASCII.
import {
  type Codes,
  codesOfText,
  copyCodes,
  joinCodes,
  SimpleString,
  stringCodes,
  textOfCodes,
  unionOfCodes,
} from "@situ-lisp/reader/internal";
import { PropertyRuns } from "./property-runs.ts";

export interface Annotation {
  readonly properties: PropertyRuns;
  readonly multibyte: boolean | undefined;
}

const annotations = new WeakMap<SimpleString, Annotation>();

/** In multibyte text, a byte that is no part of a character is this much more than its value. */
const rawByteOffset = 0x3fff00;

export function isRawByte(code: number): boolean {
  return code >= rawByteOffset + 128;
}

export function characterOfByte(byte: number): number {
  return byte < 128 ? byte : byte + rawByteOffset;
}

/** JavaScript's text has only Unicode's characters. Any other is written as the escape that reads as it. */
export function textOf(codes: Codes): string {
  if (codes instanceof Uint8Array || unionOfCodes(codes, 0, codes.length) <= 0x10ffff) return textOfCodes(codes);
  const written = (code: number): string =>
    isRawByte(code) ? `\\${(code & 255).toString(8)}` : `\\x${code.toString(16)}\\ `;
  return Array.from(codes, (code: number) => (code > 0x10ffff ? written(code) : String.fromCodePoint(code))).join("");
}

/** Text that is to become a string again carries each raw byte as a lone surrogate. */
const carrierOffset = 0xdc00;

export function carrierText(codes: Codes): string {
  if (codes instanceof Uint8Array || unionOfCodes(codes, 0, codes.length) <= 0x10ffff) return textOfCodes(codes);
  return textOfCodes(
    Array.from(codes, (code: number) => (isRawByte(code) ? carrierOffset + (code & 255) : Math.min(code, 0x10ffff))),
  );
}

export function codeOfCarrier(code: number): number {
  return code >= carrierOffset + 128 && code < carrierOffset + 256 ? characterOfByte(code & 255) : code;
}

/** It is unibyte if it has raw bytes, and otherwise only ASCII. */
export function stringOfCarrier(text: string): SimpleString {
  const codes = Array.from(codesOfText(text), codeOfCarrier);
  const isBytes = codes.some(isRawByte) && codes.every((code: number) => code < 128 || isRawByte(code));
  return isBytes ? unibyteString(codes.map((code: number) => code & 255)) : new SimpleString(codes);
}

export function annotationOf(string: SimpleString): Annotation | undefined {
  return annotations.get(string);
}

function isAscii(codes: Codes): boolean {
  return unionOfCodes(codes, 0, codes.length) < 128;
}

/** Keeps only what a plain string would not imply. */
export function annotate(
  string: SimpleString,
  properties: PropertyRuns | undefined,
  multibyte: boolean | undefined,
): SimpleString {
  const isImplied = multibyte === undefined || multibyte !== isAscii(stringCodes(string));
  if (!isImplied || properties?.isEmpty === false)
    annotations.set(string, {
      properties: properties ?? new PropertyRuns(),
      multibyte: isImplied ? undefined : multibyte,
    });
  return string;
}

/** To be changed in place. */
export function ownProperties(string: SimpleString): PropertyRuns {
  const annotation = annotations.get(string) ?? { properties: new PropertyRuns(), multibyte: undefined };
  annotations.set(string, annotation);
  return annotation.properties;
}

export function isMultibyte(string: SimpleString): boolean {
  return annotations.get(string)?.multibyte ?? !isAscii(stringCodes(string));
}

/** Whether its codes beyond ASCII stand for bytes. */
export function holdsBytes(string: SimpleString): boolean {
  return annotations.get(string)?.multibyte === false;
}

/** The bytes must be fresh. */
export function unibyteString(bytes: Codes): SimpleString {
  return annotate(new SimpleString(bytes), undefined, false);
}

/** The codes as multibyte text would have them. */
export function multibyteCodes(string: SimpleString): Codes {
  return holdsBytes(string) ? Array.from(stringCodes(string), characterOfByte) : stringCodes(string);
}

export function substringOf(string: SimpleString, start: number = 0, end: number = string.length): SimpleString {
  const to = Math.min(end, string.length);
  const part = new SimpleString(copyCodes(stringCodes(string), Math.min(start, to), to));
  const annotation = annotations.get(string);
  return annotation === undefined
    ? part
    : annotate(part, annotation.properties.slice(start, end), annotation.multibyte);
}

/** A string of other characters that keeps the model's annotation, if it is as long. */
export function stringLike(model: SimpleString, codes: Codes): SimpleString {
  const annotation = codes.length === model.length ? annotations.get(model) : undefined;
  return annotate(new SimpleString(codes), annotation?.properties.slice(0, codes.length), annotation?.multibyte);
}

export function joinedString(parts: readonly SimpleString[]): SimpleString {
  if (!parts.some(annotationOf)) return new SimpleString(joinCodes(parts.map(stringCodes)));
  const [properties, multibyte] = [new PropertyRuns(), parts.some(isMultibyte)];
  let offset = 0;
  for (const part of parts) {
    const own = annotations.get(part)?.properties;
    if (own !== undefined) properties.append(own, offset);
    offset += part.length;
  }
  return annotate(
    new SimpleString(joinCodes(parts.map(multibyte ? multibyteCodes : stringCodes))),
    properties,
    multibyte,
  );
}
