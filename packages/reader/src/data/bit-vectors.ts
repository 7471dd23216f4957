// Bit `i` is `(words[i >>> 5] >>> (i & 31)) & 1`. The bits of the last word that lie beyond the length are always zero,
// so whole words can be compared, hashed and counted.

import { SimpleVector } from "./arrays.ts";
import type { IntegerElementType } from "./number-vectors.ts";
import { symbol } from "./shared-symbols.ts";
import { typedZeros } from "./slabs.ts";
import type { Value } from "./values.ts";

/** A word whose lowest `count` bits are set, for a count from 1 to 32. */
function lowBits(count: number): number {
  return (-1 >>> (32 - count)) | 0;
}

export class BitVector extends SimpleVector {
  readonly words: Int32Array;

  /** A vector of zeros. */
  constructor(readonly length: number) {
    super();
    this.words = typedZeros(Int32Array, (length + 31) >>> 5);
  }

  /** A vector that has a 1 wherever the test is true of the index. */
  static where(length: number, test: (index: number) => boolean): BitVector {
    const vector = new BitVector(length);
    for (let index = 0; index < length; index++) if (test(index)) vector.set(index, 1);
    return vector;
  }

  get elementType(): IntegerElementType {
    return bitElements;
  }

  get(index: number): number {
    return (this.words[index >>> 5] >>> (index & 31)) & 1;
  }

  set(index: number, value: Value): void {
    if (value === 1) this.words[index >>> 5] |= 1 << (index & 31);
    else if (value === 0) this.words[index >>> 5] &= ~(1 << (index & 31));
    else throw this.cannotHold(value);
  }

  /** From 1 to 32 bits, from any index on, in the low end of a word. */
  getBits(index: number, count: number): number {
    const shift = index & 31;
    const low = this.words[index >>> 5] >>> shift;
    return (shift + count > 32 ? low | (this.words[(index >>> 5) + 1] << (32 - shift)) : low) & lowBits(count);
  }

  /** Stores the low `count` bits of a word. They must all go into one word of the vector. */
  private setBits(index: number, count: number, bits: number): void {
    const mask = lowBits(count) << (index & 31);
    this.words[index >>> 5] = (this.words[index >>> 5] & ~mask) | ((bits << (index & 31)) & mask);
  }

  override fill(value: Value, start: number, end: number): void {
    if (start === end) return;
    if (value !== 0 && value !== 1) throw this.cannotHold(value);
    const bits = 0 - value;
    const [firstWhole, lastWhole] = [Math.min(end, (start + 31) & ~31), end & ~31];
    if (start < firstWhole) this.setBits(start, firstWhole - start, bits);
    if (firstWhole < lastWhole) this.words.fill(bits, firstWhole >>> 5, lastWhole >>> 5);
    if (firstWhole <= lastWhole && lastWhole < end) this.setBits(lastWhole, end - lastWhole, bits);
  }

  override copyFrom(source: SimpleVector, from: number, to: number, count: number): void {
    if (!(source instanceof BitVector)) super.copyFrom(source, from, to, count);
    else if (source === this && from < to) this.copyFrom(source.slice(from, from + count), 0, to, count);
    else {
      let done = 0;
      if (((from | to) & 31) === 0 && count > 1024) {
        this.words.set(source.words.subarray(from >>> 5, (from + count) >>> 5), to >>> 5);
        done = count & ~31;
      }
      while (done < count) {
        const step = Math.min(count - done, 32 - ((to + done) & 31));
        this.setBits(to + done, step, source.getBits(from + done, step));
        done += step;
      }
    }
  }

  override indexOf(item: Value, start: number, stop: number, step: number): number {
    if (item !== 0 && item !== 1) return -1;
    const wordWithout = item - 1;
    for (let index = start; (stop - index) * step > 0; index += step) {
      if (this.words[index >>> 5] === wordWithout) index = step > 0 ? index | 31 : index & ~31;
      else if (this.get(index) === item) return index;
    }
    return -1;
  }

  /** Restores the rule on spare bits, after `words` has been written directly. */
  clearSpareBits(): void {
    if ((this.length & 31) !== 0) this.words[this.length >>> 5] &= lowBits(this.length & 31);
  }
}

export const bitElements: IntegerElementType = {
  name: "unsigned-byte 1",
  vectorName: "bit-vector",
  specifier: () => symbol("bit"),
  accepts: (value) => value === 0 || value === 1,
  allocate: (size) => new BitVector(size),
  lowest: 0,
  highest: 1,
};
