import { keywordPackage, NIL, type Nil, T } from "./shared-symbols.ts";
import { type LispObject, LispSymbol } from "./symbols.ts";

/** Every Lisp object. A `number` is a fixnum (a safe integer, or -2^53); a `bigint` is always outside that range. */
export type Value = LispNumber | Character | LispSymbol | Cons | LispFunction | LispObject;

export type Integer = number | bigint;
export type Rational = Integer | Ratio;
export type Float = SingleFloat | DoubleFloat;
export type Real = Rational | Float;
export type LispNumber = Real | Complex;
export type List = Cons | Nil;

/** A pair. A list is a chain of them that ends in `NIL`. */
export class Cons {
  declare private readonly consBrand: undefined;

  constructor(
    public car: Value,
    public cdr: Value,
  ) {}
}

/** In lowest terms, with a denominator above 1. */
export class Ratio {
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}
}

/** `value` has already been through `Math.fround`. */
export class SingleFloat {
  declare private readonly singleBrand: undefined;

  constructor(readonly value: number) {}
}

export class DoubleFloat {
  declare private readonly doubleBrand: undefined;

  constructor(readonly value: number) {}
}

/** Both parts are rational, with an imaginary part other than 0, or both are floats of one format. */
export class Complex {
  constructor(
    readonly real: Real,
    readonly imaginary: Real,
  ) {}
}

/** A Unicode code point. There is one object for each, so characters compare with `===`. */
export class Character {
  private static readonly latin: Character[] = Array.from({ length: 256 }, (_, code) => new Character(code));
  /** The others, in pages of 256 that are made on first use. Libraries loop over all of Unicode. */
  private static readonly pages = new Array<Character[] | undefined>(0x1100);
  declare private readonly characterBrand: undefined;

  private constructor(readonly code: number) {}

  static of(code: number): Character {
    if (code < 256) return Character.latin[code];
    const page = Character.pages[code >> 8] ?? Character.makePage(code >> 8);
    return page[code & 255];
  }

  private static makePage(index: number): Character[] {
    const page = Array.from({ length: 256 }, (_, offset) => new Character(index * 256 + offset));
    Character.pages[index] = page;
    return page;
  }
}

export const characterCodeLimit = 0x110000;

/** What a named function says about itself. */
export interface FunctionDescription {
  readonly name: Value;
  /** Parameter names and lambda-list keywords, separated by spaces. */
  readonly lambdaList: string;
  readonly documentation?: string | undefined;
}

/** A Lisp function returns its first value, and leaves the others in its image's value register. */
export interface LispFunction {
  (...args: Value[]): Value;
  description?: FunctionDescription;
  /** @internal For a closure that was made before its code was hot: the translation that it passes its calls on to, or null. */
  translation?: LispFunction | null;
  /** @internal For such a closure: its code and what it has captured. */
  origin?: object;
  /** @internal For a funcallable instance, such as a generic function: the object that holds its class and slots. */
  instance?: LispObject;
}

/** A cons or `nil`. */
export function isList(value: Value): value is List {
  return value === NIL || value instanceof Cons;
}

/** A symbol of the package KEYWORD. */
export function isKeyword(value: Value): boolean {
  return value instanceof LispSymbol && value.home === keywordPackage;
}

/** A fixnum or a bignum. */
export function isInteger(value: Value): value is Integer {
  return typeof value === "number" || typeof value === "bigint";
}

export function isRational(value: Value): value is Rational {
  return isInteger(value) || value instanceof Ratio;
}

/** A single or a double float, which has its number as `value`. */
export function isFloat(value: Value): value is Float {
  return value instanceof DoubleFloat || value instanceof SingleFloat;
}

export function isReal(value: Value): value is Real {
  return isRational(value) || isFloat(value);
}

/** An integer, ratio, float or complex. */
export function isNumber(value: Value): value is LispNumber {
  return isReal(value) || value instanceof Complex;
}

/** Whether a generalized boolean is true. An argument that was not supplied is false. */
export function isTrue(value: Value | undefined): boolean {
  return value !== undefined && value !== NIL;
}

export function fromBoolean(truth: boolean): LispSymbol {
  return truth ? T : NIL;
}

/** As Lisp's `eql`. */
export function eql(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object") return false;
  if (a instanceof LispSymbol || a instanceof Character || a instanceof Cons) return false;
  if (a instanceof DoubleFloat) return b instanceof DoubleFloat && Object.is(a.value, b.value);
  if (a instanceof SingleFloat) return b instanceof SingleFloat && Object.is(a.value, b.value);
  if (a instanceof Ratio) return b instanceof Ratio && a.numerator === b.numerator && a.denominator === b.denominator;
  return a instanceof Complex && b instanceof Complex && eql(a.real, b.real) && eql(a.imaginary, b.imaginary);
}
