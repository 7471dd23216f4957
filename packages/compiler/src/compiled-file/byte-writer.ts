import { type Codes, codesOfText } from "@situ-lisp/reader/internal";

/** The counterpart of the runtime's `ByteReader`. */
export class ByteWriter {
  private buffer = new Uint8Array(4096);
  private length = 0;

  byte(value: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Uint8Array(this.length * 2);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = value;
  }

  unsigned(value: number): void {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.byte(128 + (rest % 128));
    this.byte(rest);
  }

  signed(value: number): void {
    this.unsigned(((value << 1) ^ (value >> 31)) >>> 0);
  }

  double(value: number): void {
    const view = new DataView(new ArrayBuffer(8));
    view.setFloat64(0, value, true);
    for (const byte of new Uint8Array(view.buffer)) this.byte(byte);
  }

  /** A count, then that many unsigned numbers. */
  codes(codes: Codes): void {
    this.unsigned(codes.length);
    for (const code of codes) this.unsigned(code);
  }

  text(text: string): void {
    this.codes(codesOfText(text));
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}
