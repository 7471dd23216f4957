// A typed array of over 64 bytes keeps them outside V8's heap, and with a buffer of its own takes fifteen times as long
// to make. So those of middling size are carved from a slab, which lives for as long as any of them does. No part of a
// slab is handed out twice, so each starts as zeros.

export interface TypedArrayKind<Typed> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Typed;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Typed;
}

const alignment = 8;

class Slab {
  private buffer = new ArrayBuffer(0);
  private used: number;

  constructor(private readonly size: number) {
    this.used = size;
  }

  carve<Typed>(Kind: TypedArrayKind<Typed>, length: number, size: number): Typed {
    if (this.used + size > this.size) {
      this.buffer = new ArrayBuffer(this.size);
      this.used = 0;
    }
    const start = this.used;
    this.used = (start + size + alignment - 1) & -alignment;
    return new Kind(this.buffer, start, length);
  }
}

// Larger arrays have larger slabs, so that few are made, but a small array that survives keeps little with it.
const largestSmall = 256;
const smallSlab = new Slab(8192);
const largestCarved = 8192;
const largeSlab = new Slab(65536);

/** A typed array of zeros, which may be a view of a part of its buffer. */
export function typedZeros<Typed>(Kind: TypedArrayKind<Typed>, length: number): Typed {
  const size = length * Kind.BYTES_PER_ELEMENT;
  if (size > largestCarved) return new Kind(length);
  return (size > largestSmall ? largeSlab : smallSlab).carve(Kind, length, size);
}
