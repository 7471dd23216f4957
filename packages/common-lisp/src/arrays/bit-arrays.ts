import {
  ArrayHeader,
  bitElements,
  IntegerVector,
  type LispArray,
  listOf,
  NIL,
  simpleError,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { asBitArray } from "./access.ts";
import { copyElements, offsetOf, storageOf } from "./storage.ts";

export const bitArrays = new Section();

/** From the left, the results for the bits 1 and 1, 1 and 0, 0 and 1, and 0 and 0. */
const truthTables: Readonly<Record<string, number>> = {
  and: 0b1000,
  ior: 0b1110,
  xor: 0b0110,
  eqv: 0b1001,
  nand: 0b0111,
  nor: 0b0001,
  andc1: 0b0010,
  andc2: 0b0100,
  orc1: 0b1011,
  orc2: 0b1101,
};

function asBitArrayLike(model: LispArray, value: Value): LispArray {
  const array = asBitArray(value);
  if (array.rank === model.rank && array.dimensions.every((size, axis) => size === model.dimensions[axis]))
    return array;
  throw simpleError`The bit arrays have different dimensions: ${listOf(model.dimensions)} and ${listOf(array.dimensions)}.`;
}

/** A bit takes a byte, so a word of the storage has four. Storage that does not fill whole words is copied. */
function wordsOf(array: LispArray): Int32Array {
  const storage = storageOf(array);
  const start = offsetOf(array);
  const bits =
    storage instanceof IntegerVector ? storage.integers.subarray(start, start + array.size) : new Uint8Array();
  if (bits.byteOffset % 4 === 0 && bits.length % 4 === 0)
    return new Int32Array(bits.buffer, bits.byteOffset, bits.length / 4);
  const words = new Int32Array(Math.ceil(bits.length / 4));
  new Uint8Array(words.buffer).set(bits);
  return words;
}

function combine(truthTable: number, firstArgument: Value, secondArgument: Value, destination: Value = NIL): LispArray {
  const first = asBitArray(firstArgument);
  const [left, right] = [wordsOf(first), wordsOf(asBitArrayLike(first, secondArgument))];
  const [neither, rightOnly, leftOnly, both] = [0, 1, 2, 3].map(
    (row: number) => ((truthTable >> row) & 1) * 0x01010101,
  );
  // The result is made apart, because the destination may overlap an argument.
  const words = new Int32Array(left.length);
  for (let index = 0; index < words.length; index++) {
    const a = left[index];
    const b = right[index];
    words[index] = (a & ((b & both) | (~b & leftOnly))) | (~a & ((b & rightOnly) | (~b & neither)));
  }
  const bits = new Uint8Array(words.buffer, 0, first.size);
  const result = new IntegerVector(bits, bitElements);
  if (destination === NIL) return first.rank === 1 ? result : new ArrayHeader(first.dimensions, result);
  const target = destination === T ? first : asBitArrayLike(first, destination);
  copyElements(result, 0, target, 0, bits.length);
  return target;
}

for (const [name, truthTable] of Object.entries(truthTables)) {
  bitArrays.defineFunction(`bit-${name}`, "bit-array-1 bit-array-2 &optional result", (_, first, second, result) =>
    combine(truthTable, first, second, result),
  );
}

bitArrays.defineFunction("bit-not", "bit-array &optional result", (_, array, result) =>
  combine(truthTables.nor, array, array, result),
);
