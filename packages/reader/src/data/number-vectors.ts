// Simple vectors of fixnums, of narrower integers and of floats.

import { copyOneByOne, type ElementType, reverseRun, SimpleVector, shortRun, zeros } from "./arrays.ts";
import { inherit } from "./inheritance.ts";
import { list } from "./lists.ts";
import { mostNegativeFixnum } from "./numbers.ts";
import { symbol } from "./shared-symbols.ts";
import { type TypedArrayKind, typedZeros } from "./slabs.ts";
import { DoubleFloat, SingleFloat, type Value } from "./values.ts";

type TypedIntegers = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array;
/** Fixnums are in a plain array. In a `Float64Array` the small ones, which are most, would be slower to read. */
type IntegerStorage = TypedIntegers | number[];
type NumberStorage = IntegerStorage | Float32Array | Float64Array;

export interface IntegerElementType extends ElementType {
  readonly lowest: number;
  readonly highest: number;
}

/** The two runs may overlap. */
export function moveNumbers(
  source: NumberStorage,
  from: number,
  target: NumberStorage,
  to: number,
  count: number,
): void {
  if (count > shortRun / 2 && count === source.length && !Array.isArray(target)) target.set(source, to);
  else if (count > shortRun && !Array.isArray(source) && !Array.isArray(target))
    target.set(source.subarray(from, from + count), to);
  else if (source === target && from < to)
    for (let index = count - 1; index >= 0; index--) target[to + index] = source[from + index];
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

export class IntegerVector {
  constructor(
    readonly integers: IntegerStorage,
    readonly elementType: IntegerElementType,
  ) {}

  get length(): number {
    return this.integers.length;
  }

  get(index: number): Value {
    return this.integers[index];
  }

  set(index: number, value: Value): void {
    const { lowest, highest } = this.elementType;
    if (typeof value !== "number" || value < lowest || value > highest) throw this.cannotHold(value);
    this.integers[index] = value;
  }

  fill(value: Value, start: number, end: number): void {
    if (start === end) return;
    this.set(start, value);
    const { integers } = this;
    const integer = integers[start];
    if (end - start > shortRun) integers.fill(integer, start, end);
    else for (let index = start + 1; index < end; index++) integers[index] = integer;
  }

  indexOf(item: Value, start: number, stop: number, step: number): number {
    if (typeof item !== "number") return -1;
    const { integers } = this;
    for (let index = start; index !== stop; index += step) if (integers[index] === item) return index;
    return -1;
  }

  reverse(start: number, end: number): void {
    reverseRun(this.integers, start, end);
  }

  copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    if (source instanceof IntegerVector && source.elementType === this.elementType)
      moveNumbers(source.integers, from, this.integers, to, count);
    else copyOneByOne(source, from, this, to, count);
  }
}

export interface IntegerVector extends SimpleVector {}
inherit(IntegerVector, SimpleVector);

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
    if (!(isFloat && this.elementType.accepts(value))) throw this.cannotHold(value);
    this.floats[index] = value.value;
  }

  override fill(value: Value, start: number, end: number): void {
    if (start === end) return;
    this.set(start, value);
    this.floats.fill(this.floats[start], start, end);
  }

  override copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    if (source instanceof FloatVector && source.elementType === this.elementType)
      moveNumbers(source.floats, from, this.floats, to, count);
    else super.copyFrom(source, from, to, count);
  }
}

function rangeElements(
  name: string,
  specifier: () => Value,
  [lowest, highest]: readonly [number, number],
  makeStorage: (size: number) => IntegerStorage,
): IntegerElementType {
  const type: IntegerElementType = {
    name,
    vectorName: "vector",
    specifier,
    accepts: (value) => typeof value === "number" && value >= lowest && value <= highest,
    allocate: (size) => new IntegerVector(makeStorage(size), type),
    lowest,
    highest,
  };
  return type;
}

/** Without a kind of typed array, the elements are in a plain one. */
export function integerElements(
  bits: number,
  signed: boolean,
  Storage?: TypedArrayKind<TypedIntegers>,
): IntegerElementType {
  const family = signed ? "signed-byte" : "unsigned-byte";
  const lowest = signed ? -(2 ** (bits - 1)) : 0;
  return rangeElements(
    `${family} ${bits}`,
    () => list(symbol(family), bits),
    [lowest, lowest + 2 ** bits - 1],
    Storage === undefined ? zeros : (size: number) => typedZeros(Storage, size),
  );
}

export const fixnumElements: IntegerElementType = rangeElements(
  "fixnum",
  () => symbol("fixnum"),
  [mostNegativeFixnum, Number.MAX_SAFE_INTEGER],
  zeros,
);

export const octetElements: IntegerElementType = integerElements(8, false, Uint8Array);

export const singleElements: ElementType = {
  name: "single-float",
  vectorName: "vector",
  specifier: () => symbol("single-float"),
  accepts: (value) => value instanceof SingleFloat,
  allocate: (size) => new FloatVector(typedZeros(Float32Array, size), singleElements),
};

export const doubleElements: ElementType = {
  name: "double-float",
  vectorName: "vector",
  specifier: () => symbol("double-float"),
  accepts: (value) => value instanceof DoubleFloat,
  allocate: (size) => new FloatVector(typedZeros(Float64Array, size), doubleElements),
};
