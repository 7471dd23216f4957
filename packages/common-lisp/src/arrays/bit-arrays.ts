import { listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { ArrayHeader, BitVector, type LispArray, simpleError } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { asBitArray } from "./access.ts";
import { copyElements } from "./storage.ts";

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

/** The array's bits in a vector that has no others: its own storage, if that will do. */
function bitsOf(array: LispArray): BitVector {
  const { storage, storageOffset, size } = array;
  if (storage instanceof BitVector && storage.length === size) return storage;
  const bits = new BitVector(size);
  bits.copyFrom(storage, storageOffset, 0, size);
  return bits;
}

/** A truth table as an exclusive or of terms, each of which is all ones if it takes part and otherwise zero. */
function termsOf(truthTable: number): [one: number, left: number, right: number, both: number] {
  const row = (index: number): number => (truthTable << (31 - index)) >> 31;
  return [row(0), row(0) ^ row(2), row(0) ^ row(1), row(0) ^ row(1) ^ row(2) ^ row(3)];
}

/** From this many words on, it pays to take them in pairs. V8 does this arithmetic without making bignums. */
const fewestPaired = 256;

function pairsOf({ buffer, byteOffset }: Int32Array, wordCount: number): BigInt64Array {
  return new BigInt64Array(buffer, byteOffset, wordCount >> 1);
}

/** V8 looks up where each array lies at every turn of a loop, so a turn does four pairs. */
function combinePairs(terms: BigInt64Array, a: BigInt64Array, b: BigInt64Array, result: BigInt64Array): void {
  const one = terms[0];
  const left = terms[1];
  const right = terms[2];
  const both = terms[3];
  for (let index = 0; index < result.length; index += 4) {
    const b0 = b[index];
    const b1 = b[index + 1];
    const b2 = b[index + 2];
    const b3 = b[index + 3];
    result[index] = (a[index] & ((b0 & both) ^ left)) ^ (b0 & right) ^ one;
    result[index + 1] = (a[index + 1] & ((b1 & both) ^ left)) ^ (b1 & right) ^ one;
    result[index + 2] = (a[index + 2] & ((b2 & both) ^ left)) ^ (b2 & right) ^ one;
    result[index + 3] = (a[index + 3] & ((b3 & both) ^ left)) ^ (b3 & right) ^ one;
  }
}

function combineWords(truthTable: number, a: Int32Array, b: Int32Array, result: Int32Array): void {
  const terms = termsOf(truthTable);
  const paired = result.length < fewestPaired ? 0 : result.length & ~7;
  if (paired > 0)
    combinePairs(BigInt64Array.from(terms, BigInt), pairsOf(a, paired), pairsOf(b, paired), pairsOf(result, paired));
  const [one, left, right, both] = terms;
  for (let index = paired; index < result.length; index++)
    result[index] = (a[index] & ((b[index] & both) ^ left)) ^ (b[index] & right) ^ one;
}

function combine(truthTable: number, firstArgument: Value, secondArgument: Value, destination: Value = NIL): LispArray {
  const first = asBitArray(firstArgument);
  const second = asBitArrayLike(first, secondArgument);
  const target = destination === NIL ? undefined : destination === T ? first : asBitArrayLike(first, destination);
  const result = target instanceof BitVector ? target : new BitVector(first.size);
  combineWords(truthTable, bitsOf(first).words, bitsOf(second).words, result.words);
  result.clearSpareBits();
  if (target === undefined) return first.rank === 1 ? result : new ArrayHeader(first.dimensions, result);
  if (target !== result) copyElements(result, 0, target, 0, result.length);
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
