// Simple vectors own their elements, in a field whose name tells the kind: `items`, `codes`, `integers` or `floats`.
// Translated code tests for those fields in place of classes. Every other array is a header over another array.

import { checkpoint } from "./checkpoints.ts";
import { simpleError, typeError } from "./faults.ts";
import { checkPlainLength } from "./limits.ts";
import { list } from "./lists.ts";
import { symbol } from "./shared-symbols.ts";
import { LispObject } from "./symbols.ts";
import { Character, characterCodeLimit, DoubleFloat, SingleFloat, type Value } from "./values.ts";

export const arraySizeLimit = 2 ** 28;
export const baseCharacterLimit = 128;

/** One of the types that arrays are specialised to. */
export interface ElementType {
  /** Compiled files name the type so. */
  readonly name: string;
  specifier(): Value;
  accepts(value: Value): boolean;
  /** A simple vector of zeros or null characters. */
  allocate(size: number): SimpleVector;
}

export abstract class LispArray extends LispObject {
  abstract get elementType(): ElementType;
  abstract get dimensions(): readonly number[];
  /** The product of the dimensions. */
  abstract get size(): number;
  /** The number of active elements: the fill pointer, if there is one, or the size. */
  abstract get length(): number;
  /** Row-major access. The caller checks the index; `set` checks the element. */
  abstract get(index: number): Value;
  abstract set(index: number, value: Value): void;

  get rank(): number {
    return 1;
  }

  get typeName(): string {
    if (this.rank !== 1) return "array";
    if (holdsCharacters(this.elementType)) return "string";
    return this.elementType === bitElements ? "bit-vector" : "vector";
  }
}

/** A simple array of rank 1, of any element type. */
export abstract class SimpleVector extends LispArray {
  get dimensions(): readonly number[] {
    return [this.length];
  }

  get size(): number {
    return this.length;
  }
}

/** The type `simple-vector`. */
export class GeneralVector extends SimpleVector {
  constructor(readonly items: Value[]) {
    super();
  }

  get elementType(): ElementType {
    return generalElements;
  }

  get length(): number {
    return this.items.length;
  }

  get(index: number): Value {
    return this.items[index];
  }

  set(index: number, value: Value): void {
    this.items[index] = value;
  }
}

/** Code points are in a plain array, which is far cheaper to allocate than a typed one. */
export class SimpleString extends SimpleVector {
  constructor(
    readonly codes: number[],
    readonly elementType: ElementType = characterElements,
  ) {
    super();
  }

  get length(): number {
    return this.codes.length;
  }

  get(index: number): Value {
    return Character.of(this.codes[index]);
  }

  set(index: number, value: Value): void {
    if (!(value instanceof Character && this.elementType.accepts(value))) throw elementError(this, value);
    this.codes[index] = value.code;
  }
}

type IntegerStorage = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array;

export interface IntegerElementType extends ElementType {
  readonly lowest: number;
  readonly highest: number;
}

/** Bit vectors too, with a byte for each bit. */
export class IntegerVector extends SimpleVector {
  constructor(
    readonly integers: IntegerStorage,
    readonly elementType: IntegerElementType,
  ) {
    super();
  }

  get length(): number {
    return this.integers.length;
  }

  get(index: number): Value {
    return this.integers[index];
  }

  set(index: number, value: Value): void {
    const { lowest, highest } = this.elementType;
    if (typeof value !== "number" || value < lowest || value > highest) throw elementError(this, value);
    this.integers[index] = value;
  }
}

export class FloatVector extends SimpleVector {
  constructor(
    readonly floats: Float32Array | Float64Array,
    readonly elementType: ElementType,
  ) {
    super();
  }

  get length(): number {
    return this.floats.length;
  }

  get(index: number): Value {
    const value = this.floats[index];
    return this.elementType === doubleElements ? new DoubleFloat(value) : new SingleFloat(value);
  }

  set(index: number, value: Value): void {
    const isFloat = value instanceof DoubleFloat || value instanceof SingleFloat;
    if (!(isFloat && this.elementType.accepts(value))) throw elementError(this, value);
    this.floats[index] = value.value;
  }
}

/** An array of a rank other than 1, or one that is adjustable, is displaced or has a fill pointer. */
export class ArrayHeader extends LispArray {
  fillPointer: number | undefined = undefined;
  adjustable = false;
  /** Whether `target` is an array that Lisp code gave, and not this array's own simple vector. */
  displaced = false;
  offset = 0;

  constructor(
    public dimensions: readonly number[],
    public target: LispArray,
  ) {
    super();
  }

  get elementType(): ElementType {
    return this.target.elementType;
  }

  override get rank(): number {
    return this.dimensions.length;
  }

  get size(): number {
    let size = 1;
    for (const dimension of this.dimensions) size *= dimension;
    return size;
  }

  get length(): number {
    return this.fillPointer ?? this.size;
  }

  get isSimple(): boolean {
    return this.fillPointer === undefined && !this.adjustable && !this.displaced;
  }

  get(index: number): Value {
    return this.target.get(this.targetIndex(index));
  }

  set(index: number, value: Value): void {
    this.target.set(this.targetIndex(index), value);
  }

  private targetIndex(index: number): number {
    if (this.displaced && this.offset + index >= this.target.size) {
      throw simpleError`The array that this one is displaced to has become too small.`;
    }
    return this.offset + index;
  }
}

function elementError(array: LispArray, value: Value): unknown {
  return typeError(value, array.elementType.specifier());
}

/** V8 makes a longer `new Array` a dictionary, which is fifty times as slow to fill. */
const largestPreallocation = 2 ** 25;

function zeros(size: number): number[] {
  checkPlainLength(size);
  if (size > largestPreallocation) return zeros(largestPreallocation).concat(zeros(size - largestPreallocation));
  checkpoint(size);
  const elements = new Array<number>(size);
  for (let index = 0; index < size; index++) elements[index] = 0;
  return elements;
}

export const generalElements: ElementType = {
  name: "t",
  specifier: () => symbol("t"),
  accepts: () => true,
  allocate: (size) => new GeneralVector(zeros(size)),
};

function characterType(name: string, limit: number): ElementType {
  const type: ElementType = {
    name,
    specifier: () => symbol(name),
    accepts: (value) => value instanceof Character && value.code < limit,
    allocate: (size) => new SimpleString(zeros(size), type),
  };
  return type;
}

function integerType(bits: number, signed: boolean, Storage: new (size: number) => IntegerStorage): IntegerElementType {
  const family = signed ? "signed-byte" : "unsigned-byte";
  const lowest = signed ? -(2 ** (bits - 1)) : 0;
  const highest = lowest + 2 ** bits - 1;
  const type: IntegerElementType = {
    name: `${family} ${bits}`,
    lowest,
    highest,
    specifier: () => (bits === 1 ? symbol("bit") : list(symbol(family), bits)),
    accepts: (value) => typeof value === "number" && value >= lowest && value <= highest,
    allocate: (size) => new IntegerVector(new Storage(size), type),
  };
  return type;
}

/** Vectors that can hold nothing count as strings, because NIL is a subtype of CHARACTER. */
export const nilElements: ElementType = characterType("nil", 0);
export const baseCharacterElements: ElementType = characterType("base-char", baseCharacterLimit);
export const characterElements: ElementType = characterType("character", characterCodeLimit);
export const bitElements: IntegerElementType = integerType(1, false, Uint8Array);
export const octetElements: IntegerElementType = integerType(8, false, Uint8Array);

export const singleElements: ElementType = {
  name: "single-float",
  specifier: () => symbol("single-float"),
  accepts: (value) => value instanceof SingleFloat,
  allocate: (size) => new FloatVector(new Float32Array(size), singleElements),
};

export const doubleElements: ElementType = {
  name: "double-float",
  specifier: () => symbol("double-float"),
  accepts: (value) => value instanceof DoubleFloat,
  allocate: (size) => new FloatVector(new Float64Array(size), doubleElements),
};

/** The odd widths are the intersections of signed and unsigned types, which upgrading needs (CLHS 15.1.2.1). */
export const integerElementTypes: readonly IntegerElementType[] = [
  bitElements,
  integerType(7, false, Uint8Array),
  octetElements,
  integerType(8, true, Int8Array),
  integerType(15, false, Uint16Array),
  integerType(16, false, Uint16Array),
  integerType(16, true, Int16Array),
  integerType(31, false, Int32Array),
  integerType(32, false, Uint32Array),
  integerType(32, true, Int32Array),
];

/** Subtypes come first, so a type upgrades to the first of these that contains it. */
export const elementTypes: readonly ElementType[] = [
  nilElements,
  ...integerElementTypes,
  baseCharacterElements,
  characterElements,
  singleElements,
  doubleElements,
  generalElements,
];

export function holdsCharacters(type: ElementType): boolean {
  return type === characterElements || type === baseCharacterElements || type === nilElements;
}

/** These are tests and not guards, since an array that fails one is still a `LispArray`. */
export function isVector(value: Value): boolean {
  return value instanceof LispArray && value.rank === 1;
}

export function isString(value: Value): boolean {
  return value instanceof SimpleString || (value instanceof ArrayHeader && value.typeName === "string");
}

export function isBitVector(value: Value): boolean {
  return value instanceof LispArray && value.elementType === bitElements && value.rank === 1;
}
