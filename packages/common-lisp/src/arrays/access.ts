// Reading and writing elements, and asking arrays about themselves.

import { isVector, lisp, listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  arraySizeLimit,
  bitElements,
  errorOf,
  GeneralVector,
  indexError,
  isBitVector,
  LispArray,
  programError,
  SimpleVector,
  typeError,
} from "@situ-lisp/reader/internal";
import { asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asArray } from "./storage.ts";

export const access = new Section();

/** An integer from 0 up to, but not including, the limit. */
export function asIndex(value: Value, limit: number): number {
  if (typeof value === "number" && value >= 0 && value < limit) return value;
  throw indexError(value, limit - 1);
}

export function asSize(value: Value): number {
  if (typeof value === "number" && value >= 0 && value < arraySizeLimit) return value;
  const error = errorOf("type-error", { datum: value, "expected-type": lisp`(integer 0 (${arraySizeLimit}))` });
  throw error`The size ${value} is not valid; it must be an integer that is at least 0 and below ${arraySizeLimit}.`;
}

export function asBitArray(value: Value): LispArray {
  if (value instanceof LispArray && value.elementType === bitElements) return value;
  throw typeError(value, lisp`(array bit)`);
}

function asSimpleBitArray(value: Value): LispArray {
  if (value instanceof LispArray && value.elementType === bitElements && !isAdjustable(value)) return value;
  throw typeError(value, lisp`(simple-array bit)`);
}

function asSimpleVector(value: Value): GeneralVector {
  if (value instanceof GeneralVector) return value;
  throw typeError(value, "simple-vector");
}

function isAdjustable(array: LispArray): boolean {
  return array instanceof ArrayHeader && !array.isSimple;
}

function checkRank(array: LispArray, subscripts: readonly Value[]): void {
  if (subscripts.length !== array.rank)
    throw programError`An array of rank ${array.rank} cannot take the subscripts ${listOf(subscripts)}.`;
}

function rowMajorIndex(array: LispArray, subscripts: readonly Value[]): number {
  checkRank(array, subscripts);
  if (!(array instanceof ArrayHeader)) return asIndex(subscripts[0], array.length);
  const { dimensions } = array;
  let index = 0;
  for (let axis = 0; axis < dimensions.length; axis++)
    index = index * dimensions[axis] + asIndex(subscripts[axis], dimensions[axis]);
  return index;
}

for (const [name, narrow] of Object.entries({ aref: asArray, bit: asBitArray, sbit: asSimpleBitArray })) {
  access.defineFunction(name, "array &rest subscripts", (_, argument, subscripts) => {
    const array = narrow(argument);
    return array.get(rowMajorIndex(array, subscripts));
  });
  access.defineFunction(`(setf ${name})`, "value array &rest subscripts", (_, value, argument, subscripts) => {
    const array = narrow(argument);
    array.set(rowMajorIndex(array, subscripts), value);
    return value;
  });
}

/** Defines an accessor, and its setf function, that takes one row-major index and ignores fill pointers. */
export function defineRowMajorAccessor(section: Section, name: string, narrow: (value: Value) => LispArray): void {
  section.defineFunction(name, "array index", (_, argument, index) => {
    const array = narrow(argument);
    return array.get(asIndex(index, array.size));
  });
  section.defineFunction(`(setf ${name})`, "value array index", (_, value, argument, index) => {
    const array = narrow(argument);
    array.set(asIndex(index, array.size), value);
    return value;
  });
}

defineRowMajorAccessor(access, "row-major-aref", asArray);
defineRowMajorAccessor(access, "svref", asSimpleVector);

access.defineFunction("array-row-major-index", "array &rest subscripts", (_, array, subscripts) =>
  rowMajorIndex(asArray(array), subscripts),
);

access.defineFunction("array-in-bounds-p", "array &rest subscripts", (_, argument, subscripts) => {
  const array = asArray(argument);
  checkRank(array, subscripts);
  return subscripts.map(asInteger).every((subscript, axis) => subscript >= 0 && subscript < array.dimensions[axis]);
});

access.defineFunction("array-dimension", "array axis-number", (_, argument, axis) => {
  const { dimensions } = asArray(argument);
  return dimensions[asIndex(axis, dimensions.length)];
});

access.defineFunction("array-displacement", "array", (_, argument) => {
  const array = asArray(argument);
  return array instanceof ArrayHeader && array.displaced ? [array.target, array.offset] : [NIL, 0];
});

access.defineFunction("array-dimensions", "array", (_, array) => listOf(asArray(array).dimensions));
access.defineFunction("array-rank", "array", (_, array) => asArray(array).rank);
access.defineFunction("array-total-size", "array", (_, array) => asArray(array).size);
access.defineFunction("array-element-type", "array", (_, array) => asArray(array).elementType.specifier());
access.defineFunction("adjustable-array-p", "array", (_, array) => isAdjustable(asArray(array)));

access.defineFunction("arrayp", "object", (_, object) => object instanceof LispArray);
access.defineFunction("vectorp", "object", (_, object) => isVector(object));
access.defineFunction("simple-vector-p", "object", (_, object) => object instanceof GeneralVector);
access.defineFunction("bit-vector-p", "object", (_, object) => isBitVector(object));
access.defineFunction(
  "simple-bit-vector-p",
  "object",
  (_, object) => object instanceof SimpleVector && isBitVector(object),
);
