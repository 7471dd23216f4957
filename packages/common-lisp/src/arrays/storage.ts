// Making simple vectors, and copying between arrays of any kind.
import type { Value } from "@situ-lisp/reader";
import {
  arraySizeLimit,
  type ElementType,
  GeneralVector,
  generalElements,
  holdsCharacters,
  LispArray,
  plainArrayLimit,
  type SimpleVector,
  simpleError,
  typeError,
} from "@situ-lisp/reader/internal";

export function asArray(value: Value): LispArray {
  if (value instanceof LispArray) return value;
  throw typeError(value, "array");
}

function checkLargeSize(type: ElementType, size: number): void {
  const limit = type === generalElements || holdsCharacters(type) ? plainArrayLimit : arraySizeLimit - 1;
  if (size > limit)
    throw simpleError`An array of ${type.specifier()} cannot have ${String(size)} elements; the most is ${limit}.`;
}

export function allocateVector(type: ElementType, size: number, initialElement?: Value): SimpleVector {
  if (size > plainArrayLimit) checkLargeSize(type, size);
  const vector = type.allocate(size);
  const isZeroed = initialElement === 0 && type.accepts(0);
  if (initialElement !== undefined && !isZeroed) vector.fill(initialElement, 0, size);
  return vector;
}

/** A simple vector of these elements. It may keep the array. */
export function vectorOf(type: ElementType, elements: Value[]): SimpleVector {
  if (type === generalElements) return new GeneralVector(elements);
  const vector = allocateVector(type, elements.length);
  for (let index = 0; index < elements.length; index++) vector.set(index, elements[index]);
  return vector;
}

export function copyElements(source: LispArray, from: number, target: LispArray, to: number, count: number): void {
  target.storage.copyFrom(source.storage, source.storageOffset + from, target.storageOffset + to, count);
}
