// Where an array's elements really are, and copying between such places in bulk.
import {
  ArrayHeader,
  arraySizeLimit,
  type ElementType,
  FloatVector,
  GeneralVector,
  generalElements,
  holdsCharacters,
  IntegerVector,
  LispArray,
  plainArrayLimit,
  SimpleString,
  type SimpleVector,
  simpleError,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";

/** Up to this many elements, a loop beats calling into the engine. */
const shortRun = 32;

export function asArray(value: Value): LispArray {
  if (value instanceof LispArray) return value;
  throw typeError(value, "array");
}

/** The simple vector at the end of the chain of displacements. */
export function storageOf(array: LispArray): SimpleVector {
  if (!(array instanceof ArrayHeader)) return array;
  if (array.displaced && array.offset + array.size > array.target.size) {
    throw simpleError`The array that this one is displaced to has become too small.`;
  }
  return storageOf(array.target);
}

/** The index of the array's first element in its storage. */
export function offsetOf(array: LispArray): number {
  return array instanceof ArrayHeader ? array.offset + offsetOf(array.target) : 0;
}

export function allocateVector(type: ElementType, size: number, initialElement?: Value): SimpleVector {
  const limit = type === generalElements || holdsCharacters(type) ? plainArrayLimit : arraySizeLimit - 1;
  if (size > limit) {
    throw simpleError`An array of ${type.specifier()} cannot have ${String(size)} elements; the most is ${limit}.`;
  }
  const vector = type.allocate(size);
  if (initialElement !== undefined) fillStorage(vector, initialElement, 0, size);
  return vector;
}

/** A simple vector of these elements. It may keep the array. */
export function vectorOf(type: ElementType, elements: Value[]): SimpleVector {
  if (type === generalElements) return new GeneralVector(elements);
  const vector = allocateVector(type, elements.length);
  for (let index = 0; index < elements.length; index++) vector.set(index, elements[index]);
  return vector;
}

export function fillStorage(vector: SimpleVector, value: Value, start: number, end: number): void {
  if (end - start <= shortRun) {
    for (let index = start; index < end; index++) vector.set(index, value);
    return;
  }
  // Storing one element checks its type and converts it.
  vector.set(start, value);
  if (vector instanceof GeneralVector) vector.items.fill(value, start, end);
  else if (vector instanceof SimpleString) vector.codes.fill(vector.codes[start], start, end);
  else if (vector instanceof IntegerVector) vector.integers.fill(vector.integers[start], start, end);
  else if (vector instanceof FloatVector) vector.floats.fill(vector.floats[start], start, end);
}

export function sliceStorage(vector: SimpleVector, start: number, end: number): SimpleVector {
  if (vector instanceof SimpleString) return new SimpleString(vector.codes.slice(start, end), vector.elementType);
  if (vector instanceof GeneralVector) return new GeneralVector(vector.items.slice(start, end));
  const copy = vector.elementType.allocate(end - start);
  copyStorage(vector, start, copy, 0, end - start);
  return copy;
}

/** The two runs may overlap. */
export function copyStorage(source: SimpleVector, from: number, target: SimpleVector, to: number, count: number): void {
  const backwards = source === target && from < to;
  const alike = source.elementType === target.elementType;
  if (source instanceof SimpleString && target instanceof SimpleString && alike && !backwards) {
    for (let index = 0; index < count; index++) target.codes[to + index] = source.codes[from + index];
  } else if (source instanceof GeneralVector && target instanceof GeneralVector && !backwards) {
    for (let index = 0; index < count; index++) target.items[to + index] = source.items[from + index];
  } else if (source instanceof IntegerVector && target instanceof IntegerVector && alike && count > shortRun) {
    target.integers.set(source.integers.subarray(from, from + count), to);
  } else if (source instanceof FloatVector && target instanceof FloatVector && alike) {
    target.floats.set(source.floats.subarray(from, from + count), to);
  } else if (backwards) {
    for (let index = count - 1; index >= 0; index--) target.set(to + index, source.get(from + index));
  } else for (let index = 0; index < count; index++) target.set(to + index, source.get(from + index));
}

export function copyElements(source: LispArray, from: number, target: LispArray, to: number, count: number): void {
  copyStorage(storageOf(source), offsetOf(source) + from, storageOf(target), offsetOf(target) + to, count);
}
