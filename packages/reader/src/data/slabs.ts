// A typed array of over 64 bytes keeps them outside V8's heap, and with a buffer of its own takes fifteen times as long
// to make. So those of middling size are carved from a slab, which lives for as long as any of them does. No part of a
// slab is handed out twice, so each starts as zeros.

export interface TypedArrayKind<Typed> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Typed;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Typed;
}

const slabSize = 8192;
const largestCarved = 1024;
const alignment = 8;
const slab = { buffer: new ArrayBuffer(0), used: slabSize };

/** A typed array of zeros, which may be a view of a part of its buffer. */
export function typedZeros<Typed>(Kind: TypedArrayKind<Typed>, length: number): Typed {
  const size = length * Kind.BYTES_PER_ELEMENT;
  if (size > largestCarved) return new Kind(length);
  if (slab.used + size > slabSize) {
    slab.buffer = new ArrayBuffer(slabSize);
    slab.used = 0;
  }
  const start = slab.used;
  slab.used = (start + size + alignment - 1) & -alignment;
  return new Kind(slab.buffer, start, length);
}
