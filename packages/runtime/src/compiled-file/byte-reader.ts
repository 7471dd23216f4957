import { simpleError, textOfCodes } from "@situ-lisp/reader/internal";

export class ByteReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  byte(): number {
    if (this.atEnd) throw simpleError`The compiled file ends in the middle of a step.`;
    return this.bytes[this.position++];
  }

  unsigned(): number {
    let byte = this.byte();
    if (byte < 128) return byte;
    let value = 0;
    let scale = 1;
    for (; byte >= 128; byte = this.byte(), scale *= 128) value += (byte & 127) * scale;
    return value + byte * scale;
  }

  /** Even numbers are the non-negative ones. For 32-bit values. */
  signed(): number {
    const value = this.unsigned();
    return (value >>> 1) ^ -(value & 1);
  }

  double(): number {
    return new DataView(Uint8Array.from({ length: 8 }, () => this.byte()).buffer).getFloat64(0, true);
  }

  /** A count, then that many of something. */
  many<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.unsigned(); count > 0; count--) items.push(read());
    return items;
  }

  codes(): number[] {
    const codes: number[] = [];
    for (let count = this.unsigned(); count > 0; count--) codes.push(this.unsigned());
    return codes;
  }

  text(): string {
    return textOfCodes(this.codes());
  }
}
