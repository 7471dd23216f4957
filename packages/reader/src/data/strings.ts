// Lisp's mutable strings of code points. Only this folder and translated code know how they are stored.

import {
  ArrayHeader,
  copyOneByOne,
  type ElementType,
  holdsCharacters,
  reverseRun,
  SimpleVector,
  shortRun,
} from "./arrays.ts";
import {
  type CodeStorage,
  type Codes,
  codesOfText,
  compactCodes,
  copyCodes,
  isNarrow,
  moveCodes,
  moveCodesBelow,
  narrowLimit,
  textOfCodes,
  zeroCodes,
} from "./codes.ts";
import { typeError } from "./faults.ts";
import { inherit } from "./inheritance.ts";
import { symbol } from "./shared-symbols.ts";
import type { LispSymbol } from "./symbols.ts";
import { Character, characterCodeLimit, type Value } from "./values.ts";

export const baseCharacterLimit = 128;

/** Emacs has codes beyond Unicode's, and its strings hold them too. */
const noLimit = 2 ** 29;

/** The limit of a string that has borrowed its codes, and must copy them before the first store. */
const borrowed = -1;

function limitOf(codes: Codes): number {
  return isNarrow(codes) ? narrowLimit : noLimit;
}

export class SimpleString {
  /** Storing a character may replace this with a wider kind. */
  codes: CodeStorage;
  /** A code below this may be stored straight into `codes`. Any other must go through `setCode`. */
  limit: number;

  /** The string may keep the codes, so they must be fresh. They must be of the element type. */
  constructor(
    codes: Codes,
    readonly elementType: ElementType = characterElements,
  ) {
    this.codes = compactCodes(codes);
    if (elementType === characterElements) this.limit = limitOf(this.codes);
    else this.limit = elementType === baseCharacterElements ? baseCharacterLimit : 0;
  }

  get length(): number {
    return this.codes.length;
  }

  get typeName(): string {
    return "string";
  }

  codeAt(index: number): number {
    return this.codes[index];
  }

  /** Widens the storage if it must, and throws a type error if the element type does not allow the character. */
  setCode(index: number, code: number): void {
    if (code >= this.limit) this.admit(code);
    this.codes[index] = code;
  }

  /** Overwrites `count` characters from `to` on. The two runs may overlap. */
  setCodes(source: Codes, from: number, to: number, count: number): void {
    this.own();
    const { codes, limit } = this;
    if (limit >= limitOf(source) || source === codes) moveCodes(source, from, codes, to, count);
    else
      for (let index = moveCodesBelow(limit, source, from, codes, to, count); index < count; index++)
        this.setCode(to + index, source[from + index]);
  }

  get(index: number): Value {
    return Character.of(this.codes[index]);
  }

  set(index: number, value: Value): void {
    if (!(value instanceof Character)) throw this.cannotHold(value);
    this.setCode(index, value.code);
  }

  fill(value: Value, start: number, end: number): void {
    if (start === end) return;
    this.set(start, value);
    const { codes } = this;
    const code = codes[start];
    if (end - start > shortRun) codes.fill(code, start, end);
    else for (let index = start + 1; index < end; index++) codes[index] = code;
  }

  copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    if (source instanceof SimpleString) this.setCodes(source.codes, from, to, count);
    else copyOneByOne(source, from, this, to, count);
  }

  slice(start: number, end: number): SimpleString {
    return new SimpleString(copyCodes(this.codes, start, end), this.elementType);
  }

  indexOf(item: Value, start: number, stop: number, step: number): number {
    if (!(item instanceof Character)) return -1;
    const { codes } = this;
    const { code } = item;
    for (let index = start; index !== stop; index += step) if (codes[index] === code) return index;
    return -1;
  }

  reverse(start: number, end: number): void {
    this.own();
    reverseRun(this.codes, start, end);
  }

  private own(): void {
    if (this.limit !== borrowed) return;
    this.codes = copyCodes(this.codes, 0, this.codes.length);
    this.limit = limitOf(this.codes);
  }

  private admit(code: number): void {
    this.own();
    if (code < this.limit) return;
    if (this.elementType !== characterElements) throw this.cannotHold(Character.of(code));
    this.codes = new Int32Array(this.codes);
    this.limit = noLimit;
  }
}

export interface SimpleString extends SimpleVector {}
inherit(SimpleString, SimpleVector);

function characterType(name: string, limit: number): ElementType {
  const type: ElementType = {
    name,
    vectorName: "string",
    specifier: () => symbol(name),
    accepts: (value) => value instanceof Character && value.code < limit,
    allocate: (size) => allocateString(size, type),
  };
  return type;
}

/** Vectors that can hold nothing count as strings, because NIL is a subtype of CHARACTER. */
export const nilElements: ElementType = characterType("nil", 0);
export const baseCharacterElements: ElementType = characterType("base-char", baseCharacterLimit);
export const characterElements: ElementType = characterType("character", characterCodeLimit);

/** A string of null characters. */
export function allocateString(length: number, elementType: ElementType = characterElements): SimpleString {
  return new SimpleString(zeroCodes(length), elementType);
}

export function makeString(text: string): SimpleString {
  const codes = zeroCodes(text.length);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= narrowLimit) return new SimpleString(codesOfText(text));
    codes[index] = unit;
  }
  return new SimpleString(codes);
}

/** The codes of a symbol's name. Nothing may change them. */
export function nameCodes(named: LispSymbol): CodeStorage {
  named.nameCodes ??= makeString(named.name).codes;
  return named.nameCodes;
}

/** A fresh string with a symbol's name. A program may change it, but few do, so until then the codes are shared. */
export function nameString(named: LispSymbol): SimpleString {
  const string = new SimpleString(nameCodes(named));
  string.limit = borrowed;
  return string;
}

/** A test and not a guard, since an array that fails it is still a `LispArray`. */
export function isString(value: Value): boolean {
  return (
    value instanceof SimpleString ||
    (value instanceof ArrayHeader && value.rank === 1 && holdsCharacters(value.elementType))
  );
}

/**
 * The storage of a string that is not displaced, which starts with its characters and may go on past its fill pointer.
 * Nothing for any other value.
 */
export function leadingCodes(value: Value): Codes | undefined {
  if (value instanceof SimpleString) return value.codes;
  if (!(value instanceof ArrayHeader) || value.displaced || value.dimensions.length !== 1) return undefined;
  const { target } = value;
  return target instanceof SimpleString ? target.codes : undefined;
}

/** How many of a string's `leadingCodes` are active. */
export function activeCount(string: Value, codes: Codes): number {
  return (string instanceof ArrayHeader ? string.fillPointer : undefined) ?? codes.length;
}

/** The active code points of a string, which may be its own storage. Throws a type error for any other value. */
export function stringCodes(value: Value): Codes {
  if (value instanceof SimpleString) return value.codes;
  if (!(value instanceof ArrayHeader && isString(value))) throw typeError(value, "string");
  const { storage, storageOffset } = value;
  return stringCodes(storage.slice(storageOffset, storageOffset + value.length));
}

/** The text of a string. Throws a type error for any other value. */
export function stringText(value: Value): string {
  return textOfCodes(stringCodes(value));
}
