// Simple vectors of 64-bit integers. Element `i` is `halves[2 * i]`, its low 32 bits, and `halves[2 * i + 1]`, its high
// ones, so translated code can work on it without making a bignum.

import { type ElementType, SimpleVector } from "./arrays.ts";
import { list } from "./lists.ts";
import { moveNumbers } from "./number-vectors.ts";
import { mostNegativeFixnum } from "./numbers.ts";
import { symbol } from "./shared-symbols.ts";
import { typedZeros } from "./slabs.ts";
import { isInteger, type Value } from "./values.ts";

export interface WordElementType extends ElementType {
  readonly signed: boolean;
  readonly lowest: bigint;
  readonly highest: bigint;
}

/** One word, seen in three ways. Going through it is the quickest way between halves and a bignum. */
const word = new DataView(new ArrayBuffer(8));

export class WordVector extends SimpleVector {
  readonly halves: Int32Array;

  /** A vector of zeros. */
  constructor(
    readonly length: number,
    readonly elementType: WordElementType,
  ) {
    super();
    this.halves = typedZeros(Int32Array, 2 * length);
  }

  get(index: number): Value {
    const low = this.halves[2 * index];
    const high = this.halves[2 * index + 1];
    const { signed } = this.elementType;
    const rounded = (signed ? high : high >>> 0) * 2 ** 32 + (low >>> 0);
    if (Number.isSafeInteger(rounded) || (rounded === mostNegativeFixnum && low === 0)) return rounded;
    word.setInt32(0, low, true);
    word.setInt32(4, high, true);
    return signed ? word.getBigInt64(0, true) : word.getBigUint64(0, true);
  }

  set(index: number, value: Value): void {
    if (!(isInteger(value) && this.elementType.accepts(value))) throw this.cannotHold(value);
    if (typeof value === "number") {
      this.halves[2 * index] = value;
      this.halves[2 * index + 1] = Math.floor(value / 2 ** 32);
    } else {
      word.setBigUint64(0, value, true);
      this.halves[2 * index] = word.getInt32(0, true);
      this.halves[2 * index + 1] = word.getInt32(4, true);
    }
  }

  override copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    if (source instanceof WordVector && source.elementType === this.elementType)
      moveNumbers(source.halves, 2 * from, this.halves, 2 * to, 2 * count);
    else super.copyFrom(source, from, to, count);
  }
}

function wordElements(bits: number, signed: boolean): WordElementType {
  const family = signed ? "signed-byte" : "unsigned-byte";
  const lowest = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const highest = lowest + (1n << BigInt(bits)) - 1n;
  const type: WordElementType = {
    name: `${family} ${bits}`,
    vectorName: "vector",
    specifier: () => list(symbol(family), bits),
    accepts: (value) =>
      typeof value === "number"
        ? signed || value >= 0
        : typeof value === "bigint" && value >= lowest && value <= highest,
    allocate: (size) => new WordVector(size, type),
    signed,
    lowest,
    highest,
  };
  return type;
}

/** The first is the intersection of the other two. */
export const wordElementTypes: readonly WordElementType[] = [
  wordElements(63, false),
  wordElements(64, false),
  wordElements(64, true),
];
