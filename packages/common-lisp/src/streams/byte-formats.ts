// How integers are held in files: in a whole number of octets, least significant first, in two's complement.
import { type Integer, lisp, makeInteger, NIL, symbol, type Value } from "@situ-lisp/reader";
import { endOfInput, simpleError, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { BufferedFile } from "./buffered-file.ts";

const mostOctets = 128;
/** Up to this many octets, every byte is a fixnum. */
const fixnumOctets = 6;

class ByteFormat {
  private readonly lowest: Integer;
  private readonly limit: Integer;

  constructor(
    readonly octets: number,
    readonly signed: boolean,
  ) {
    const count = 1n << BigInt(8 * octets);
    this.lowest = makeInteger(signed ? -count / 2n : 0n);
    this.limit = makeInteger(signed ? count / 2n : count);
  }

  get specifier(): Value {
    return lisp`(${symbol(this.signed ? "signed-byte" : "unsigned-byte")} ${8 * this.octets})`;
  }

  /** Nothing if the file ends before a whole byte. */
  read(file: BufferedFile): Integer | undefined {
    if (this.octets !== 1 || this.signed) return this.readOther(file);
    const octet = file.readOctet();
    return octet === endOfInput ? undefined : octet;
  }

  write(byte: Integer, file: BufferedFile): void {
    if (this.octets === 1 && typeof byte === "number" && byte >= 0 && byte < (this.signed ? 128 : 256))
      file.writeOctet(byte);
    else this.writeOther(byte, file);
  }

  private readOther(file: BufferedFile): Integer | undefined {
    if (this.octets > fixnumOctets) return this.readLarge(file);
    let byte = 0;
    let weight = 1;
    for (let count = 0; count < this.octets; count++, weight *= 256) {
      const octet = file.readOctet();
      if (octet === endOfInput) return undefined;
      byte += octet * weight;
    }
    return byte >= this.limit ? byte - weight : byte;
  }

  private writeOther(byte: Integer, file: BufferedFile): void {
    if (byte < this.lowest || byte >= this.limit) throw typeError(byte, this.specifier);
    let rest = byte;
    for (let count = 0; count < this.octets; count++) {
      file.writeOctet(typeof rest === "number" ? rest & 0xff : Number(rest & 0xffn));
      rest = typeof rest === "number" ? Math.floor(rest / 256) : rest >> 8n;
    }
  }

  private readLarge(file: BufferedFile): Integer | undefined {
    let byte = 0n;
    for (let count = 0; count < this.octets; count++) {
      const octet = file.readOctet();
      if (octet === endOfInput) return undefined;
      byte |= BigInt(octet) << BigInt(8 * count);
    }
    return makeInteger(this.signed ? BigInt.asIntN(8 * this.octets, byte) : byte);
  }
}

/** What a file stream can read and write. The element type :DEFAULT gives both characters and octets. */
export interface Elements {
  readonly characters: boolean;
  readonly bytes: ByteFormat | undefined;
}

function smallestByteFormat(image: Image, type: Value): ByteFormat | undefined {
  if (type === symbol("unsigned-byte") || type === symbol("signed-byte"))
    return new ByteFormat(1, type === symbol("signed-byte"));
  const signed = image.call("subtypep", type, symbol("unsigned-byte")) === NIL;
  for (let octets = 1; octets <= mostOctets; octets++) {
    const format = new ByteFormat(octets, signed);
    if (image.call("subtypep", type, format.specifier) !== NIL) return format;
  }
  return undefined;
}

export function parseElementType(image: Image, type: Value): Elements {
  const character = symbol("character");
  if (type === symbol(":default")) return { characters: true, bytes: new ByteFormat(1, false) };
  if (type === character || image.call("subtypep", type, character) !== NIL)
    return { characters: true, bytes: undefined };
  const bytes = smallestByteFormat(image, type);
  if (bytes !== undefined) return { characters: false, bytes };
  throw simpleError`The elements of a file are characters or integers of up to ${8 * mostOctets} bits, not ${type}.`;
}
