// Arrays of code points, which are what strings are made of. There are three kinds, and no more, because each is one
// more case wherever a character is read:
//
//   a plain array   for a short text: 56 bytes and 8 for each code, and the quickest to make
//   Uint8Array      for a longer one whose codes are all below 256: 104 bytes and 1 for each code
//   Int32Array      for any other
//
// Any kind is valid at any length. The functions here choose the cheapest.

import { shortRun } from "./arrays.ts";
import { checkpoint } from "./checkpoints.ts";
import { checkPlainLength } from "./limits.ts";
import { typedZeros } from "./slabs.ts";

type CodeTest = (code: number, index: number) => boolean;

/** Code points to read, of any kind. They may be a string's own, so a later change to it may or may not show. */
export interface Codes extends Iterable<number> {
  readonly length: number;
  readonly [index: number]: number;
  at(index: number): number | undefined;
  entries(): Iterable<[number, number]>;
  slice(start?: number, end?: number): Codes;
  indexOf(code: number, start?: number): number;
  lastIndexOf(code: number, start?: number): number;
  findIndex(test: CodeTest): number;
  some(test: CodeTest): boolean;
  every(test: CodeTest): boolean;
}

export type CodeStorage = number[] | Uint8Array | Int32Array;

/** From here on, a typed array is as quick to make and fill as a plain one, and under half the size. */
const longestPlain = 24;
export const narrowLimit = 256;

/** One for each length. V8 marks a `new Array` as having holes, which would make it a fourth kind. A copy of these has none. */
const plainZeros = Array.from({ length: longestPlain + 1 }, (_, length): readonly number[] =>
  Array.from(new Uint8Array(length)),
);

const longestLiteral = 8;

/** Asking first for a plain array saves a walk along its prototypes. */
export function isNarrow(codes: Codes): codes is Uint8Array {
  return !Array.isArray(codes) && codes instanceof Uint8Array;
}

/** Translated by V8, a literal is made in a few instructions, where a slice is a call into the engine. */
function fewZeros(length: number): number[] {
  // A literal of constants would share its elements, and copy them at the first store.
  const o = plainZeros[1][0];
  // biome-ignore format: one line for each length.
  switch (length) {
    case 1: return [o];
    case 2: return [o, o];
    case 3: return [o, o, o];
    case 4: return [o, o, o, o];
    case 5: return [o, o, o, o, o];
    case 6: return [o, o, o, o, o, o];
    case 7: return [o, o, o, o, o, o, o];
    case 8: return [o, o, o, o, o, o, o, o];
    default: return plainZeros[length].slice();
  }
}

export function zeroCodes(length: number): CodeStorage {
  if (length <= longestPlain) return fewZeros(length);
  checkPlainLength(length);
  checkpoint(length);
  return typedZeros(Uint8Array, length);
}

/** The bitwise or of a run of codes, which is below a power of two only if they all are. */
export function unionOfCodes(codes: Codes, start: number, end: number): number {
  let union = 0;
  for (let index = start; index < end; index++) union |= codes[index];
  return union;
}

/**
 * The target must be wide enough. The two runs may overlap. The loops look alike, but V8 compiles each for the kinds of
 * array that it has met, and one that has met one kind is faster than one that has met all three.
 */
export function moveCodes(source: Codes, from: number, target: CodeStorage, to: number, count: number): void {
  if (!Array.isArray(source)) moveTypedCodes(source, from, target, to, count);
  else if (!Array.isArray(target))
    for (let index = 0; index < count; index++) target[to + index] = source[from + index];
  else if (source === target && from < to)
    for (let index = count - 1; index >= 0; index--) target[to + index] = source[from + index];
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

function moveTypedCodes(source: Codes, from: number, target: CodeStorage, to: number, count: number): void {
  if (Array.isArray(target)) for (let index = 0; index < count; index++) target[to + index] = source[from + index];
  else if (count === source.length) target.set(source, to);
  else if ((count > shortRun || source === target) && (source instanceof Uint8Array || source instanceof Int32Array))
    target.set(source.subarray(from, from + count), to);
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

/** Moves codes to another array for as long as they are below a limit, and gives how many were. */
export function moveCodesBelow(
  limit: number,
  source: Codes,
  from: number,
  target: CodeStorage,
  to: number,
  count: number,
): number {
  for (let index = 0; index < count; index++) {
    const code = source[from + index];
    if (code >= limit) return index;
    target[to + index] = code;
  }
  return count;
}

/** A copy of a run of codes, of the cheapest kind that can hold them. */
export function copyCodes(codes: Codes, start: number, end: number): CodeStorage {
  const length = end - start;
  if (length > longestPlain) return copyManyCodes(codes, start, end);
  if (length > longestLiteral && Array.isArray(codes)) return codes.slice(start, end);
  const copy = fewZeros(length);
  for (let index = 0; index < length; index++) copy[index] = codes[start + index];
  return copy;
}

function copyManyCodes(codes: Codes, start: number, end: number): CodeStorage {
  const length = end - start;
  const isWide = !isNarrow(codes) && unionOfCodes(codes, start, end) >= narrowLimit;
  const copy = isWide ? typedZeros(Int32Array, length) : zeroCodes(length);
  moveCodes(codes, start, copy, 0, length);
  return copy;
}

/** The runs one after another, in the cheapest kind that can hold them. */
export function joinCodes(parts: readonly Codes[]): CodeStorage {
  let length = 0;
  for (let part = 0; part < parts.length; part++) length += parts[part].length;
  checkPlainLength(length);
  const all = length > longestPlain && parts.some(hasWideCode) ? typedZeros(Int32Array, length) : zeroCodes(length);
  for (let part = 0, offset = 0; part < parts.length; part++) {
    const codes = parts[part];
    checkpoint(codes.length);
    moveCodes(codes, 0, all, offset, codes.length);
    offset += codes.length;
  }
  return all;
}

function hasWideCode(codes: Codes): boolean {
  return !isNarrow(codes) && unionOfCodes(codes, 0, codes.length) >= narrowLimit;
}

/** A copy of the first codes, with the letters all in one case. Nothing unless they are ASCII, which makes that simple. */
export function asciiInCase(codes: Codes, length: number, isUpper: boolean): CodeStorage | undefined {
  const first = isUpper ? 97 : 65;
  const copy = zeroCodes(length);
  for (let index = 0; index < length; index++) {
    const code = codes[index];
    if (code >= 128) return undefined;
    copy[index] = code >= first && code < first + 26 ? code ^ 32 : code;
  }
  return copy;
}

/** The codes themselves, unless another kind would be cheaper. */
export function compactCodes(codes: Codes): CodeStorage {
  if (Array.isArray(codes) && codes.length <= longestPlain) return codes;
  return codes instanceof Uint8Array || codes instanceof Int32Array ? codes : copyCodes(codes, 0, codes.length);
}

export function sameCodes(a: Codes, b: Codes): boolean {
  return a.length === b.length && startAlike(a, b, a.length);
}

/** Whether the first `length` codes of each are the same. */
export function startAlike(a: Codes, b: Codes, length: number): boolean {
  checkpoint(length);
  for (let index = 0; index < length; index++) if (a[index] !== b[index]) return false;
  return true;
}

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

export function textOfCodes(codes: Codes, start: number = 0, end: number = codes.length): string {
  if (start === 0 && end === codes.length && Array.isArray(codes) && end <= chunkSize)
    return Reflect.apply(
      unionOfCodes(codes, 0, end) > 0xffff ? String.fromCodePoint : String.fromCharCode,
      undefined,
      codes,
    );
  let text = "";
  for (let from = start; from < end; from += chunkSize) {
    const to = Math.min(end, from + chunkSize);
    // Spreading a typed array would go through its iterator.
    text +=
      codes instanceof Uint8Array
        ? Reflect.apply(String.fromCharCode, undefined, codes.subarray(from, to))
        : Reflect.apply(String.fromCodePoint, undefined, codes.slice(from, to));
  }
  return text;
}
