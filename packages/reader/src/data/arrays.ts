// Simple vectors own their elements, in a field whose name tells the kind: `items` here, and `codes`, `words`,
// `integers`, `halves` or `floats` in the files beside this one. Translated code tests for those fields in place of
// classes. Every other array is a header over another array.

import { checkpoint } from "./checkpoints.ts";
import { type Fault, simpleError, typeError } from "./faults.ts";
import { inherit } from "./inheritance.ts";
import { checkPlainLength } from "./limits.ts";
import { symbol } from "./shared-symbols.ts";
import { LispObject } from "./symbols.ts";
import type { Value } from "./values.ts";

export const arraySizeLimit = 2 ** 28;

/** Up to this many elements, a loop beats calling into the engine. */
export const shortRun = 32;

/** One of the types that arrays are specialised to. */
export interface ElementType {
  /** Compiled files name the type so. */
  readonly name: string;
  /** The class of the vectors that have such elements. */
  readonly vectorName: "string" | "bit-vector" | "vector";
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
  /** The simple vector at the end of the chain of displacements. */
  abstract get storage(): SimpleVector;
  /** The index of the array's first element in its storage. */
  abstract get storageOffset(): number;
  /** Row-major access. The caller checks the index; `set` checks the element. */
  abstract get(index: number): Value;
  abstract set(index: number, value: Value): void;

  get rank(): number {
    return 1;
  }

  get typeName(): string {
    return this.rank === 1 ? this.elementType.vectorName : "array";
  }
}

/**
 * A simple array of rank 1, of any element type. The operations on runs of elements are written here in terms of `get`
 * and `set`, and each kind of vector overrides those that its storage can do faster. The caller checks the indices.
 */
export abstract class SimpleVector extends LispArray {
  get dimensions(): readonly number[] {
    return [this.length];
  }

  get size(): number {
    return this.length;
  }

  override get typeName(): string {
    return this.elementType.vectorName;
  }

  get storage(): SimpleVector {
    return this;
  }

  get storageOffset(): number {
    return 0;
  }

  fill(value: Value, start: number, end: number): void {
    for (let index = start; index < end; index++) this.set(index, value);
  }

  /** Overwrites `count` elements from `to` on. The two runs may overlap. */
  copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    copyOneByOne(source, from, this, to, count);
  }

  /** A fresh vector of the same element type. */
  slice(start: number, end: number): SimpleVector {
    const copy = this.elementType.allocate(end - start);
    copy.copyFrom(this, start, 0, end - start);
    return copy;
  }

  /** The first index from `start` on, in steps of 1 or -1 and short of `stop`, whose element is `eq` to the item, or -1. */
  indexOf(item: Value, start: number, stop: number, step: number): number {
    for (let index = start; index !== stop; index += step) if (this.get(index) === item) return index;
    return -1;
  }

  reverse(start: number, end: number): void {
    for (let low = start, high = end - 1; low < high; low++, high--) {
      const element = this.get(low);
      this.set(low, this.get(high));
      this.set(high, element);
    }
  }

  protected cannotHold(value: Value): Fault {
    return typeError(value, this.elementType.specifier());
  }
}

export function copyOneByOne(
  source: SimpleVector,
  from: number,
  target: SimpleVector,
  to: number,
  count: number,
): void {
  if (source === target && from < to)
    for (let index = count - 1; index >= 0; index--) target.set(to + index, source.get(from + index));
  else for (let index = 0; index < count; index++) target.set(to + index, source.get(from + index));
}

interface Reversible<Element> {
  readonly length: number;
  [index: number]: Element;
  reverse(): unknown;
}

export function reverseRun<Element>(elements: Reversible<Element>, start: number, end: number): void {
  if (end - start === elements.length) {
    elements.reverse();
    return;
  }
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const element = elements[low];
    elements[low] = elements[high];
    elements[high] = element;
  }
}

/** The type `simple-vector`. */
export class GeneralVector {
  constructor(readonly items: Value[]) {}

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

  fill(value: Value, start: number, end: number): void {
    const { items } = this;
    if (end - start > shortRun) items.fill(value, start, end);
    else for (let index = start; index < end; index++) items[index] = value;
  }

  copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    const { items } = this;
    if (source instanceof GeneralVector && (source !== this || from >= to))
      for (let index = 0; index < count; index++) items[to + index] = source.items[from + index];
    else copyOneByOne(source, from, this, to, count);
  }

  slice(start: number, end: number): GeneralVector {
    return new GeneralVector(this.items.slice(start, end));
  }

  indexOf(item: Value, start: number, stop: number, step: number): number {
    const { items } = this;
    for (let index = start; index !== stop; index += step) if (items[index] === item) return index;
    return -1;
  }

  reverse(start: number, end: number): void {
    reverseRun(this.items, start, end);
  }
}

export interface GeneralVector extends SimpleVector {}
inherit(GeneralVector, SimpleVector);

/** An array of a rank other than 1, or one that is adjustable, is displaced or has a fill pointer. */
export class ArrayHeader {
  fillPointer: number | undefined = undefined;
  adjustable = false;
  /** Whether `target` is an array that Lisp code gave, and not this array's own simple vector. */
  displaced = false;
  offset = 0;

  constructor(
    public dimensions: readonly number[],
    public target: LispArray,
  ) {}

  get elementType(): ElementType {
    return this.target.elementType;
  }

  get rank(): number {
    return this.dimensions.length;
  }

  get size(): number {
    const { dimensions } = this;
    let size = 1;
    for (let axis = 0; axis < dimensions.length; axis++) size *= dimensions[axis];
    return size;
  }

  get length(): number {
    return this.fillPointer ?? this.size;
  }

  get storage(): SimpleVector {
    if (this.displaced) this.targetIndex(this.size - 1);
    return this.target.storage;
  }

  get storageOffset(): number {
    return this.displaced ? this.offset + this.target.storageOffset : 0;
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

export interface ArrayHeader extends LispArray {}
inherit(ArrayHeader, LispArray);

/** V8 makes a longer `new Array` a dictionary, which is fifty times as slow to fill. */
const largestPreallocation = 2 ** 25;

export function zeros(size: number): number[] {
  checkPlainLength(size);
  if (size > largestPreallocation) return zeros(largestPreallocation).concat(zeros(size - largestPreallocation));
  checkpoint(size);
  const elements = new Array<number>(size);
  for (let index = 0; index < size; index++) elements[index] = 0;
  return elements;
}

export const generalElements: ElementType = {
  name: "t",
  vectorName: "vector",
  specifier: () => symbol("t"),
  accepts: () => true,
  allocate: (size) => new GeneralVector(zeros(size)),
};

export function holdsCharacters(type: ElementType): boolean {
  return type.vectorName === "string";
}

/** These are tests and not guards, since an array that fails one is still a `LispArray`. */
export function isVector(value: Value): boolean {
  return value instanceof LispArray && value.rank === 1;
}

export function isBitVector(value: Value): boolean {
  return value instanceof LispArray && value.typeName === "bit-vector";
}
