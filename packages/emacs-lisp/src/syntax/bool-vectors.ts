// A bool-vector is written as its length and a string of bytes, with the first element in the lowest bit: #&3"\5".
import { BitVector, type Codes } from "@situ-lisp/reader/internal";

export function packBits(vector: BitVector): number[] {
  const byteAt = (index: number): number => vector.getBits(8 * index, 8);
  return Array.from({ length: Math.ceil(vector.length / 8) }, (_, index: number) => byteAt(index));
}

/** Nothing if the number of bytes is wrong. */
export function unpackBits(length: number, bytes: Codes): BitVector | undefined {
  if (bytes.length !== Math.ceil(length / 8)) return undefined;
  return BitVector.where(length, (index: number) => ((bytes[index >> 3] >> (index % 8)) & 1) === 1);
}
