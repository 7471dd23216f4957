// `make-array` and `adjust-array`.
import { isList, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  arraySizeLimit,
  Cons,
  type ElementType,
  GeneralVector,
  isTrue,
  type LispArray,
  type SimpleVector,
  simpleError,
} from "@situ-lisp/reader/internal";
import { spanOf } from "../sequences/span.ts";
import { Section } from "../support/section.ts";
import { upgradedElementType } from "../types/upgrading.ts";
import { asIndex, asSize } from "./access.ts";
import { allocateVector, asArray, copyElements } from "./storage.ts";

export const creation = new Section();

const arrayRankLimit = 129;

creation.defineConstant("array-rank-limit", arrayRankLimit);
creation.defineConstant("array-dimension-limit", arraySizeLimit);
creation.defineConstant("array-total-size-limit", arraySizeLimit);

interface ArrayOptions {
  readonly initialElement: Value | undefined;
  readonly initialContents: Value | undefined;
  readonly displacedTo: Value | undefined;
  readonly displacedIndexOffset: Value | undefined;
}

function asDimensions(designator: Value): number[] {
  if (typeof designator === "number" || !isList(designator)) return [asSize(designator)];
  if (designator instanceof Cons && designator.cdr === NIL) return [asSize(designator.car)];
  const dimensions = listItems(designator).map((dimension: Value) => asSize(dimension));
  if (dimensions.length >= arrayRankLimit)
    throw simpleError`An array cannot have ${dimensions.length} dimensions; the most is ${arrayRankLimit - 1}.`;
  return dimensions;
}

function sizeOf(dimensions: readonly number[]): number {
  if (dimensions.length === 1) return dimensions[0];
  if (dimensions.includes(0)) return 0;
  const size = dimensions.reduce((product: number, dimension: number) => product * dimension, 1);
  if (size < arraySizeLimit) return size;
  throw simpleError`An array with the dimensions ${listOf(dimensions)} would exceed ARRAY-TOTAL-SIZE-LIMIT, which is ${arraySizeLimit}.`;
}

/** Stores the part of the contents that runs along an axis, from an index on, and gives the index after it. */
function storeContents(
  target: SimpleVector,
  dimensions: readonly number[],
  part: Value,
  axis: number,
  index: number,
): number {
  if (axis === dimensions.length) {
    target.set(index, part);
    return index + 1;
  }
  const span = spanOf(part);
  const { length } = span;
  if (length !== dimensions[axis]) {
    throw simpleError`The :INITIAL-CONTENTS have ${length} elements along axis ${axis}, whose dimension is ${dimensions[axis]}.`;
  }
  if (axis === dimensions.length - 1) return span.copyTo(target, index);
  let next = index;
  for (const element of span.elements()) next = storeContents(target, dimensions, element, axis + 1, next);
  return next;
}

function displacedHeader(
  dimensions: readonly number[],
  type: ElementType,
  target: LispArray,
  offset: Value = 0,
): ArrayHeader {
  if (target.elementType !== type) {
    throw simpleError`An array of ${type.specifier()} cannot be displaced to one of ${target.elementType.specifier()}.`;
  }
  const header = new ArrayHeader(dimensions, target);
  header.displaced = true;
  header.offset = asIndex(offset, arraySizeLimit);
  if (header.offset + sizeOf(dimensions) <= target.size) return header;
  throw simpleError`${header.size} elements at offset ${offset} do not fit in the :DISPLACED-TO array, which has ${target.size}.`;
}

/** A simple array, or a displaced one. */
function newArray(dimensions: readonly number[], type: ElementType, options: ArrayOptions): LispArray {
  const { initialElement, initialContents, displacedTo = NIL, displacedIndexOffset } = options;
  if (Number(initialElement !== undefined) + Number(initialContents !== undefined) + Number(displacedTo !== NIL) > 1) {
    throw simpleError`Only one of :INITIAL-ELEMENT, :INITIAL-CONTENTS and :DISPLACED-TO can be given.`;
  }
  if (displacedTo !== NIL) return displacedHeader(dimensions, type, asArray(displacedTo), displacedIndexOffset);
  if (displacedIndexOffset !== undefined && displacedIndexOffset !== 0)
    throw simpleError`:DISPLACED-INDEX-OFFSET needs :DISPLACED-TO.`;
  const vector = allocateVector(type, sizeOf(dimensions), initialElement);
  if (initialContents !== undefined) storeContents(vector, dimensions, initialContents, 0, 0);
  return dimensions.length === 1 ? vector : new ArrayHeader(dimensions, vector);
}

function asFillPointer(value: Value, dimensions: readonly number[]): number {
  if (dimensions.length !== 1) throw simpleError`Only a vector can have a fill pointer.`;
  return value === T ? dimensions[0] : asIndex(value, dimensions[0] + 1);
}

function headerOf(array: LispArray): ArrayHeader {
  return array instanceof ArrayHeader ? array : new ArrayHeader(array.dimensions, array);
}

const sharedKeys = "element-type initial-element initial-contents fill-pointer displaced-to displaced-index-offset";

/** Every array that is not simple can be adjusted in place. */
function adjustableArray(array: LispArray, fillPointer: Value): ArrayHeader {
  const header = headerOf(array);
  header.adjustable = true;
  if (fillPointer !== NIL) header.fillPointer = asFillPointer(fillPointer, header.dimensions);
  return header;
}

creation.defineFunction("make-array", `dimensions &key ${sharedKeys} adjustable`, (image, designator, keys) => {
  const {
    elementType = T,
    fillPointer = NIL,
    initialElement,
    initialContents,
    displacedTo,
    displacedIndexOffset,
  } = keys;
  let array: LispArray;
  // Most arrays are vectors that need no more than this, and V8 allocates no `keys` unless they are passed on.
  if (typeof designator === "number" && (initialContents ?? displacedTo ?? displacedIndexOffset) === undefined) {
    const size = asSize(designator);
    array = allocateVector(upgradedElementType(image, elementType), size, initialElement);
  } else {
    const dimensions = asDimensions(designator);
    const options = { initialElement, initialContents, displacedTo, displacedIndexOffset };
    array = newArray(dimensions, upgradedElementType(image, elementType), options);
  }
  const isSimple = fillPointer === NIL && !isTrue(keys.adjustable) && !isTrue(displacedTo);
  return isSimple ? array : adjustableArray(array, fillPointer);
});

creation.defineFunction("vector", "&rest objects", (_, objects) => new GeneralVector(objects));

/** Copies the elements whose subscripts are valid in both arrays. `from` and `to` number the subarrays of an axis. */
function copyCommonPart(
  source: LispArray,
  target: LispArray,
  axis: number = 0,
  from: number = 0,
  to: number = 0,
): void {
  const oldSize = source.dimensions.at(axis) ?? 1;
  const newSize = target.dimensions.at(axis) ?? 1;
  const count = Math.min(oldSize, newSize);
  if (axis >= source.rank - 1) copyElements(source, from * oldSize, target, to * newSize, count);
  else
    for (let index = 0; index < count; index++)
      copyCommonPart(source, target, axis + 1, from * oldSize + index, to * newSize + index);
}

function adjustedFillPointer(array: LispArray, given: Value, dimensions: readonly number[]): number | undefined {
  const old = array instanceof ArrayHeader ? array.fillPointer : undefined;
  if (given !== NIL) {
    if (old === undefined) throw simpleError`An array that has no fill pointer cannot be given one.`;
    return asFillPointer(given, dimensions);
  }
  if (old !== undefined && old > dimensions[0])
    throw simpleError`The new size, ${dimensions[0]}, is less than the fill pointer, ${old}.`;
  return old;
}

function isDisplacedThrough(array: LispArray, other: LispArray): boolean {
  return array === other || (array instanceof ArrayHeader && isDisplacedThrough(array.target, other));
}

creation.defineFunction("adjust-array", `array dimensions &key ${sharedKeys}`, (image, argument, designator, keys) => {
  const array = asArray(argument);
  const dimensions = asDimensions(designator);
  if (dimensions.length !== array.rank)
    throw simpleError`An array of rank ${array.rank} cannot be given the dimensions ${designator}.`;
  if (keys.elementType !== undefined && upgradedElementType(image, keys.elementType) !== array.elementType) {
    throw simpleError`An array of ${array.elementType.specifier()} cannot be adjusted to hold ${keys.elementType}.`;
  }
  const fillPointer = adjustedFillPointer(array, keys.fillPointer ?? NIL, dimensions);
  const adjusted = newArray(dimensions, array.elementType, keys);
  if (keys.initialContents === undefined && !isTrue(keys.displacedTo)) copyCommonPart(array, adjusted);
  if (!(array instanceof ArrayHeader) || array.isSimple) return adjusted;
  if (isDisplacedThrough(adjusted, array)) throw simpleError`An array cannot be displaced to itself.`;
  const { target, displaced, offset } = headerOf(adjusted);
  array.dimensions = dimensions;
  array.target = target;
  array.displaced = displaced;
  array.offset = offset;
  array.fillPointer = fillPointer;
  array.adjustable = true;
  return array;
});
