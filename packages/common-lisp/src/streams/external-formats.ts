// How characters are held in files. An external format is a name, or a list such as (:utf-8 :replacement #\?).
import { Cons, destructure, endOfInput, simpleError, symbol, type Value } from "@situ-lisp/reader/internal";
import { asCharacter } from "../support/arguments.ts";
import type { BufferedFile } from "./buffered-file.ts";

export interface Encoding {
  /** Spelled as for `symbol`. The first is the one that `stream-external-format` gives. */
  readonly names: readonly string[];
  /** A code below this is one octet of the same value, and needs no call to `decode` or `encode`. */
  readonly plainLimit: number;
  /** The number of octets that a character takes. Nothing, if it cannot be encoded. */
  width(code: number): number | undefined;
  /** Reads the rest of the character that starts with `first`. Nothing, if the octets are not a character. */
  decode(first: number, file: BufferedFile): number | undefined;
  encode(code: number, file: BufferedFile): void;
}

export interface ExternalFormat {
  readonly encoding: Encoding;
  /** The character to use for what cannot be decoded or encoded. Without one, that is an error. */
  readonly replacement: number | undefined;
}

function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

function singleOctetEncoding(names: readonly string[], plainLimit: number): Encoding {
  return {
    names,
    plainLimit,
    width: (code) => (code < plainLimit ? 1 : undefined),
    decode: () => undefined,
    encode: (code, file) => file.writeOctet(code),
  };
}

function utf8Width(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

const utf8: Encoding = {
  names: [":utf-8", ":utf8", ":default"],
  plainLimit: 0x80,
  width: (code) => (isSurrogate(code) ? undefined : utf8Width(code)),
  decode(first: number, file: BufferedFile): number | undefined {
    if (first < 0xc2 || first > 0xf4) return undefined;
    const width = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    let code = first & (0x7f >> width);
    for (let count = 1; count < width; count++) {
      const octet = file.readOctet();
      if ((octet & 0xc0) !== 0x80) {
        // This octet may start the next character.
        if (octet !== endOfInput) file.seek(file.position - 1);
        return undefined;
      }
      code = (code << 6) | (octet & 0x3f);
    }
    return utf8Width(code) === width && code <= 0x10ffff && !isSurrogate(code) ? code : undefined;
  },
  encode(code: number, file: BufferedFile): void {
    const width = utf8Width(code);
    file.writeOctet(((0xff00 >> width) & 0xff) | (code >> (6 * (width - 1))));
    for (let shift = 6 * (width - 2); shift >= 0; shift -= 6) file.writeOctet(0x80 | ((code >> shift) & 0x3f));
  },
};

function utf16Encoding(names: readonly string[], order: "big" | "little"): Encoding {
  const readUnit = (first: number, file: BufferedFile): number | undefined => {
    const second = file.readOctet();
    if (second === endOfInput) return undefined;
    return order === "big" ? (first << 8) | second : (second << 8) | first;
  };
  const writeUnit = (unit: number, file: BufferedFile): void => {
    file.writeOctet(order === "big" ? unit >> 8 : unit & 0xff);
    file.writeOctet(order === "big" ? unit & 0xff : unit >> 8);
  };
  return {
    names,
    plainLimit: 0,
    width: (code) => (isSurrogate(code) ? undefined : code < 0x10000 ? 2 : 4),
    decode(first: number, file: BufferedFile): number | undefined {
      const high = readUnit(first, file);
      if (high === undefined || !isSurrogate(high)) return high;
      const low = high < 0xdc00 ? readUnit(file.readOctet(), file) : undefined;
      if (low === undefined) return undefined;
      if (isSurrogate(low) && low >= 0xdc00) return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
      file.seek(file.position - 2);
      return undefined;
    },
    encode(code: number, file: BufferedFile): void {
      if (code >= 0x10000) writeUnit(0xd800 + ((code - 0x10000) >> 10), file);
      writeUnit(code >= 0x10000 ? 0xdc00 + (code & 0x3ff) : code, file);
    },
  };
}

const markedUtf16 = utf16Encoding([":utf-16", ":utf16"], "big");
const littleEndianUtf16 = utf16Encoding([":utf-16le", ":utf16le"], "little");

const encodings: readonly Encoding[] = [
  utf8,
  singleOctetEncoding([":latin-1", ":latin1", ":iso-8859-1", ":iso8859-1"], 0x100),
  singleOctetEncoding([":ascii", ":us-ascii"], 0x80),
  markedUtf16,
  littleEndianUtf16,
  utf16Encoding([":utf-16be", ":utf16be"], "big"),
];

export function parseExternalFormat(designator: Value): ExternalFormat {
  const [name, keys] = designator instanceof Cons ? destructure("name &key replacement", designator) : [designator];
  const encoding = encodings.find(({ names }) => names.some((spelling: string) => symbol(spelling) === name));
  if (encoding === undefined) {
    const known = encodings.map(({ names }) => names[0].toUpperCase()).join(", ");
    throw simpleError`${designator} is not an external format. They are ${known}.`;
  }
  const replacement = keys?.replacement === undefined ? undefined : asCharacter(keys.replacement).code;
  if (replacement !== undefined && encoding.width(replacement) === undefined) {
    throw simpleError`The replacement in ${designator} cannot be encoded in it.`;
  }
  return { encoding, replacement };
}

/** The format to use for a file that has just been opened. Plain :UTF-16 reads or writes a byte order mark. */
export function settleByteOrder(format: ExternalFormat, file: BufferedFile, isOutput: boolean): ExternalFormat {
  if (format.encoding !== markedUtf16) return format;
  if (isOutput && file.size() === 0) {
    markedUtf16.encode(0xfeff, file);
    return format;
  }
  const mark = markedUtf16.decode(file.readOctet(), file);
  if (mark === 0xfffe) return { ...format, encoding: { ...littleEndianUtf16, names: markedUtf16.names } };
  if (mark !== 0xfeff) file.seek(0);
  return format;
}
