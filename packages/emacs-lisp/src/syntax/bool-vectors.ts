// A bool-vector is written as its length and a string of bytes, with the first element in the lowest bit: #&3"\5".
import { bitElements, IntegerVector } from "@situ-lisp/reader/internal";

export function packBits({ integers }: IntegerVector): number[] {
  const bytes = new Array<number>(Math.ceil(integers.length / 8)).fill(0);
  for (let index = 0; index < integers.length; index++) bytes[index >> 3] |= integers[index] << (index % 8);
  return bytes;
}

/** Nothing if the number of bytes is wrong. */
export function unpackBits(length: number, bytes: readonly number[]): IntegerVector | undefined {
  if (bytes.length !== Math.ceil(length / 8)) return undefined;
  return new IntegerVector(
    Uint8Array.from({ length }, (_, index: number) => (bytes[index >> 3] >> (index % 8)) & 1),
    bitElements,
  );
}
