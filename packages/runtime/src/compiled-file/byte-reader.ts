import { characterCodeLimit, textOfCodes } from "@situ-lisp/reader/internal";

/** What is wrong with the steps of a compiled file, as the end of a sentence. */
export class Corruption {
  constructor(readonly cause: string) {}
}

const endsEarly = "it ends in the middle of a step";
const outsideUnicode = "a character is outside Unicode";
/** Each byte is an argument of one call. */
const longestCopied = 8192;
const beyondAscii = /[^\0-\x7f]/;

const someZeros: readonly number[] = Array.from(new Uint8Array(1024));

/** An array that V8 stores as it does one that has been pushed to, but which need not grow. */
function zeros(count: number): number[] {
  return count <= someZeros.length ? someZeros.slice(0, count) : zeros(count >> 1).concat(zeros(count - (count >> 1)));
}

export class ByteReader {
  private position = 0;
  private readonly bytes: Uint8Array;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    // A host may give a subclass, whose views are slow to make.
    this.bytes = new Uint8Array(buffer, byteOffset, length);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  byte(): number {
    if (this.position >= this.bytes.length) throw new Corruption(endsEarly);
    return this.bytes[this.position++];
  }

  unsigned(): number {
    const { bytes, position } = this;
    const first = bytes[position];
    if (first < 128) {
      this.position = position + 1;
      return first;
    }
    if (bytes[position + 1] < 128) {
      this.position = position + 2;
      return (first & 127) | (bytes[position + 1] << 7);
    }
    return this.longUnsigned();
  }

  private longUnsigned(): number {
    let byte = this.byte();
    let value = 0;
    let scale = 1;
    for (; byte >= 128; byte = this.byte(), scale *= 128) value += (byte & 127) * scale;
    value += byte * scale;
    if (!Number.isSafeInteger(value)) throw new Corruption("a number is too large");
    return value;
  }

  /**
   * A count, then that many numbers. With `isSigned` they have 32 bits, and the even ones stand for those that are not
   * negative. Most of a file is such runs of single bytes, so those take no call.
   */
  numbers(isSigned: boolean = false): number[] {
    const { bytes } = this;
    const count = this.unsigned();
    let { position } = this;
    if (count > bytes.length - position) throw new Corruption(endsEarly);
    const numbers = zeros(count);
    for (let index = 0; index < count; index++) {
      let number = bytes[position];
      if (number < 128) position++;
      else {
        this.position = position;
        number = this.unsigned();
        position = this.position;
      }
      numbers[index] = isSigned ? (number >>> 1) ^ -(number & 1) : number;
    }
    this.position = position;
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
    if (code >= characterCodeLimit) throw new Corruption(outsideUnicode);
    return code;
  }

  codes(): number[] {
    const codes = this.numbers();
    for (let index = 0; index < codes.length; index++)
      if (codes[index] >= characterCodeLimit) throw new Corruption(outsideUnicode);
    return codes;
  }

  text(): string {
    const start = this.position;
    const count = this.unsigned();
    if (count === 0) return "";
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
