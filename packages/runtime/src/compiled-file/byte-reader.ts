import { characterCodeLimit, textOfCodes } from "@situ-lisp/reader/internal";

/** What is wrong with the steps of a compiled file, as the end of a sentence. */
export class Corruption {
  constructor(readonly cause: string) {}
}

const endsEarly = "it ends in the middle of a step";
/** Each byte is an argument of one call. */
const longestCopied = 8192;
const beyondAscii = /[^\0-\x7f]/;

export class ByteReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  byte(): number {
    if (this.position >= this.bytes.length) throw new Corruption(endsEarly);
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

  /** A count, then that many unsigned numbers. Most of a file is such runs of single bytes, so those take no call. */
  numbers(): number[] {
    const { bytes } = this;
    const count = this.unsigned();
    if (count > this.remaining) throw new Corruption(endsEarly);
    const numbers: number[] = [];
    for (let index = 0; index < count; index++)
      numbers.push(bytes[this.position] < 128 ? bytes[this.position++] : this.unsigned());
    return numbers;
  }

  /** Even numbers stand for the non-negative ones. For 32-bit values. */
  signedNumbers(): number[] {
    const numbers = this.numbers();
    for (let index = 0; index < numbers.length; index++)
      numbers[index] = (numbers[index] >>> 1) ^ -(numbers[index] & 1);
    return numbers;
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
    const start = this.position;
    const count = this.unsigned();
    // In ASCII the bytes are the code points, and the engine copies them far faster than a loop that has not warmed up.
    if (count <= Math.min(this.remaining, longestCopied)) {
      const text: string = Reflect.apply(
        String.fromCharCode,
        undefined,
        this.bytes.subarray(this.position, this.position + count),
      );
      this.position += count;
      if (!beyondAscii.test(text)) return text;
    }
    this.position = start;
    return textOfCodes(this.codes());
  }
}
