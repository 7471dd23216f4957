// How characters are held in files. An external format is a name, or a list such as (:utf-8 :replacement #\?).
import { isKeyword, NIL, type Value } from "@situ-lisp/reader";
import { Cons, destructure, endOfInput, LispSymbol, simpleError, textOfCodes } from "@situ-lisp/reader/internal";
import { type Image, MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { asCharacter } from "../support/arguments.ts";
import { BufferedFile } from "./buffered-file.ts";
import { characterSetEncoding } from "./character-sets.ts";
import type { Encoding } from "./encoding.ts";

export interface ExternalFormat {
  readonly encoding: Encoding;
  /** The character to use for what cannot be decoded or encoded. Without one, that is an error. */
  readonly replacement: number | undefined;
}

const byteOrderMark = 0xfeff;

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

function utf32Encoding(names: readonly string[], order: "big" | "little"): Encoding {
  const shifts = order === "big" ? [24, 16, 8, 0] : [0, 8, 16, 24];
  return {
    names,
    plainLimit: 0,
    width: (code) => (isSurrogate(code) ? undefined : 4),
    decode(first: number, file: BufferedFile): number | undefined {
      const octets = [first, file.readOctet(), file.readOctet(), file.readOctet()];
      if (octets.includes(endOfInput)) return undefined;
      const code = octets.reduce((sum: number, octet: number, index: number) => sum + octet * 2 ** shifts[index], 0);
      return code <= 0x10ffff && !isSurrogate(code) ? code : undefined;
    },
    encode(code: number, file: BufferedFile): void {
      for (const shift of shifts) file.writeOctet((code >> shift) & 0xff);
    },
  };
}

/** An encoding in either order of octets, and with a mark that says which. */
function inEachOrder(stems: readonly string[], make: typeof utf16Encoding): Encoding[] {
  const names = (suffix: string): string[] => stems.map((stem: string) => stem + suffix);
  const marked = { ...make(names(""), "big"), reversed: make(names(""), "little") };
  return [marked, make(names("le"), "little"), make(names("be"), "big")];
}

const encodings: readonly Encoding[] = [
  utf8,
  singleOctetEncoding([":latin-1", ":latin1", ":iso-8859-1", ":iso8859-1"], 0x100),
  singleOctetEncoding([":ascii", ":us-ascii"], 0x80),
  ...inEachOrder([":utf-16", ":utf16", ":ucs-2", ":ucs2"], utf16Encoding),
  ...inEachOrder([":utf-32", ":utf32", ":ucs-4", ":ucs4"], utf32Encoding),
];

function findEncoding(image: Image, name: Value): Encoding | undefined {
  if (!(name instanceof LispSymbol && isKeyword(name))) return undefined;
  const spelling = `:${name.name.toLowerCase()}`;
  return encodings.find(({ names }: Encoding) => names.includes(spelling)) ?? characterSetEncoding(image, spelling);
}

export function parseExternalFormat(image: Image, designator: Value): ExternalFormat {
  const [name, keys] = designator instanceof Cons ? destructure("name &key replacement", designator) : [designator];
  const encoding = findEncoding(image, name);
  if (encoding === undefined)
    throw simpleError`${designator} is not an external format, such as :UTF-8, :UTF-16LE, :LATIN-1 or :WINDOWS-1252.`;
  const replacement = keys?.replacement === undefined ? undefined : asCharacter(keys.replacement).code;
  if (replacement !== undefined && encoding.width(replacement) === undefined) {
    throw simpleError`The replacement in ${designator} cannot be encoded in it.`;
  }
  return { encoding, replacement };
}

/** The format to use for a file that has just been opened. Plain :UTF-16 and :UTF-32 read or write a byte order mark. */
export function settleByteOrder(format: ExternalFormat, file: BufferedFile, isOutput: boolean): ExternalFormat {
  const { encoding } = format;
  if (encoding.reversed === undefined) return format;
  if (isOutput && file.size() === 0) {
    encoding.encode(byteOrderMark, file);
    return format;
  }
  for (const order of [encoding, encoding.reversed]) {
    if (order.decode(file.readOctet(), file) === byteOrderMark) return { ...format, encoding: order };
    file.seek(0);
  }
  return format;
}

/** The text of a whole file. Nothing, if the designator names no format or the octets are not in it. */
export function decodeOctets(image: Image, designator: Value, octets: Uint8Array): string | undefined {
  const named = findEncoding(image, designator instanceof Cons ? designator.car : designator);
  if (named === undefined) return undefined;
  const files = new MemoryFileSystem();
  files.writeFile("/text", octets);
  const file = new BufferedFile(files.open("/text", "read"), NIL);
  const { encoding, replacement } = settleByteOrder(parseExternalFormat(image, designator), file, false);
  const codes: number[] = [];
  for (let octet = file.readOctet(); octet !== endOfInput; octet = file.readOctet()) {
    const code = octet < encoding.plainLimit ? octet : (encoding.decode(octet, file) ?? replacement);
    if (code === undefined) return undefined;
    codes.push(code);
  }
  return textOfCodes(codes);
}
