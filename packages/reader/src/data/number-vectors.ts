// Simple vectors of small integers and of floats, each over the typed array that fits.

import { type ElementType, SimpleVector, shortRun } from "./arrays.ts";
import { list } from "./lists.ts";
import { symbol } from "./shared-symbols.ts";
import { DoubleFloat, SingleFloat, type Value } from "./values.ts";

type IntegerStorage = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array;
type NumberStorage = IntegerStorage | Float32Array | Float64Array;

export interface IntegerElementType extends ElementType {
  readonly lowest: number;
  readonly highest: number;
}

/** The two runs may overlap. */
function moveNumbers(source: NumberStorage, from: number, target: NumberStorage, to: number, count: number): void {
  if (source === target) target.copyWithin(to, from, from + count);
  else if (count > shortRun) target.set(source.subarray(from, from + count), to);
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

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
    if (typeof value !== "number" || value < lowest || value > highest) throw this.cannotHold(value);
    this.integers[index] = value;
  }

  override fill(value: Value, start: number, end: number): void {
    if (start === end) return;
    this.set(start, value);
    this.integers.fill(this.integers[start], start, end);
  }

  override copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    if (source instanceof IntegerVector && source.elementType === this.elementType)
      moveNumbers(source.integers, from, this.integers, to, count);
    else super.copyFrom(source, from, to, count);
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

export function integerElements(
  bits: number,
  signed: boolean,
  Storage: new (size: number) => IntegerStorage,
): IntegerElementType {
  const family = signed ? "signed-byte" : "unsigned-byte";
  const lowest = signed ? -(2 ** (bits - 1)) : 0;
  const highest = lowest + 2 ** bits - 1;
  const type: IntegerElementType = {
    name: `${family} ${bits}`,
    vectorName: "vector",
    specifier: () => list(symbol(family), bits),
    accepts: (value) => typeof value === "number" && value >= lowest && value <= highest,
    allocate: (size) => new IntegerVector(new Storage(size), type),
    lowest,
    highest,
  };
  return type;
}

export const octetElements: IntegerElementType = integerElements(8, false, Uint8Array);

export const singleElements: ElementType = {
  name: "single-float",
  vectorName: "vector",
  specifier: () => symbol("single-float"),
  accepts: (value) => value instanceof SingleFloat,
  allocate: (size) => new FloatVector(new Float32Array(size), singleElements),
};

export const doubleElements: ElementType = {
  name: "double-float",
  vectorName: "vector",
  specifier: () => symbol("double-float"),
  accepts: (value) => value instanceof DoubleFloat,
  allocate: (size) => new FloatVector(new Float64Array(size), doubleElements),
};
