import { characterCodeLimit, textOfCodes } from "@situ-lisp/reader/internal";

/** What is wrong with the steps of a compiled file, as the end of a sentence. */
export class Corruption {
  constructor(readonly cause: string) {}
}

export class ByteReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  byte(): number {
    if (this.position >= this.bytes.length) throw new Corruption("it ends in the middle of a step");
    return this.bytes[this.position++];
  }

  unsigned(): number {
    let byte = this.byte();
    if (byte < 128) return byte;
    let value = 0;
    let scale = 1;
    for (; byte >= 128; byte = this.byte(), scale *= 128) value += (byte & 127) * scale;
    value += byte * scale;
    if (!Number.isSafeInteger(value)) throw new Corruption("a number is too large");
    return value;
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

  code(): number {
    const code = this.unsigned();
    if (code >= characterCodeLimit) throw new Corruption("a character is outside Unicode");
    return code;
  }

  codes(): number[] {
    const codes: number[] = [];
    for (let count = this.unsigned(); count > 0; count--) codes.push(this.code());
    return codes;
  }

  text(): string {
    return textOfCodes(this.codes());
  }
}
