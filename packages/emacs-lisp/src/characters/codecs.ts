// Between characters and bytes. Bytes that are not valid in an encoding become raw bytes, so nothing is lost.
import { type Codes, codesOfText, type SimpleString, textOfCodes } from "@situ-lisp/reader/internal";
import { characterOfByte, isRawByte, multibyteCodes } from "../support/annotations.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin-1" | "ascii" | "raw" | "undecided";

export interface CodingSystem {
  /** Without the suffix for the ends of lines. */
  readonly base: string;
  readonly encoding: Encoding;
  /** Whether the bytes start with a byte order mark. */
  readonly signature: boolean;
  /** Nothing if it is to be found from the text. */
  readonly lineEnd: "unix" | "dos" | "mac" | undefined;
}

/** The first name of each row is the base, and the others are its aliases. */
const systems: readonly (readonly [names: string, encoding: Encoding, signature?: boolean])[] = [
  ["utf-8 mule-utf-8", "utf-8"],
  ["utf-8-emacs emacs-internal", "utf-8"],
  ["utf-8-auto", "utf-8"],
  ["prefer-utf-8", "undecided"],
  ["undecided", "undecided"],
  ["utf-8-with-signature", "utf-8", true],
  ["utf-16", "utf-16be", true],
  ["utf-16be", "utf-16be"],
  ["utf-16le", "utf-16le"],
  ["utf-16be-with-signature utf-16-be", "utf-16be", true],
  ["utf-16le-with-signature utf-16-le", "utf-16le", true],
  ["iso-latin-1 iso-8859-1 latin-1", "latin-1"],
  ["us-ascii iso-safe ascii", "ascii"],
  ["raw-text", "raw"],
  ["no-conversion binary", "raw"],
];

export const codingSystemNames: readonly string[] = systems.map(([names]) => names.split(" ")[0]);

export function findCodingSystem(name: string): CodingSystem | undefined {
  const lineEnd = (["unix", "dos", "mac"] as const).find((each: string) => name.endsWith(`-${each}`) || name === each);
  const stem = name === lineEnd ? "undecided" : name.replace(/-(unix|dos|mac)$/, "");
  const [names, encoding, signature = false] = systems.find(([each]) => each.split(" ").includes(stem)) ?? [];
  if (names === undefined || encoding === undefined) return undefined;
  const base = names.split(" ")[0];
  return {
    base,
    encoding,
    signature,
    lineEnd: base === "no-conversion" || stem === "emacs-internal" ? "unix" : lineEnd,
  };
}

const byteOrderMark = 0xfeff;

/** Emacs extends UTF-8 to its own characters. */
function utf8Bytes(code: number): number[] {
  if (code < 128 || isRawByte(code)) return [code & 255];
  const count = code < 0x800 ? 1 : code < 0x10000 ? 2 : code < 0x200000 ? 3 : 4;
  const bytes = [((0xff80 >> count) & 255) | (code >> (6 * count))];
  for (let shift = 6 * (count - 1); shift >= 0; shift -= 6) bytes.push(128 | ((code >> shift) & 63));
  return bytes;
}

function bytesOfCharacter(code: number, encoding: Encoding): number[] {
  if (encoding === "latin-1") return [code < 256 || isRawByte(code) ? code & 255 : 32];
  if (encoding === "ascii") return [code < 128 || isRawByte(code) ? code & 255 : 63];
  if (encoding !== "utf-16be" && encoding !== "utf-16le") return utf8Bytes(code);
  const units = code < 0x10000 ? [code] : [0xd7c0 + (code >> 10), 0xdc00 + (code & 1023)];
  return units.flatMap((unit: number) => (encoding === "utf-16be" ? [unit >> 8, unit & 255] : [unit & 255, unit >> 8]));
}

export function encodeText(codes: Codes, { encoding, signature, lineEnd }: Omit<CodingSystem, "base">): Uint8Array {
  const bytes: number[] = signature ? bytesOfCharacter(byteOrderMark, encoding) : [];
  const newline = { unix: [10], dos: [13, 10], mac: [13] }[lineEnd ?? "unix"].flatMap((code) =>
    bytesOfCharacter(code, encoding),
  );
  for (const code of codes) bytes.push(...(code === 10 ? newline : bytesOfCharacter(code, encoding)));
  return Uint8Array.from(bytes);
}

export const plainUtf8: CodingSystem = { base: "utf-8", encoding: "utf-8", signature: false, lineEnd: "unix" };

/** A unibyte string's own bytes, and a multibyte one's in UTF-8. */
export function bytesOf(string: SimpleString): Uint8Array {
  return encodeText(multibyteCodes(string), plainUtf8);
}

const leastOfLength: readonly number[] = [0, 0x80, 0x800, 0x10000, 0x200000];

function decodeUtf8(bytes: Codes): number[] {
  const codes: number[] = [];
  for (let index = 0; index < bytes.length; index++) {
    const first = bytes[index];
    const count = first < 0xc0 || first > 0xf8 ? 0 : Math.clz32(~(first << 24)) - 1;
    let code = first & (63 >> count);
    for (let next = 1; next <= count; next++)
      code = bytes[index + next] >> 6 === 2 && code >= 0 ? (code << 6) | (bytes[index + next] & 63) : -1;
    const isValid = count > 0 && code >= leastOfLength[count] && !isRawByte(code);
    codes.push(isValid ? code : characterOfByte(first));
    if (isValid) index += count;
  }
  return codes;
}

function decodeCharacters(bytes: Codes, { encoding, signature }: CodingSystem): number[] {
  if (encoding === "latin-1") return Array.from(bytes);
  if (encoding === "raw" || encoding === "ascii") return Array.from(bytes, characterOfByte);
  if (encoding === "utf-8") return decodeUtf8(bytes);
  if (encoding === "undecided") {
    const codes = decodeUtf8(bytes);
    return codes.some(isRawByte)
      ? Array.from(bytes, bytes.indexOf(0) >= 0 ? characterOfByte : (byte: number) => byte)
      : codes;
  }
  const order = signature && bytes[0] === 255 && bytes[1] === 254 ? "utf-16le" : encoding;
  const units = Array.from({ length: bytes.length >> 1 }, (_, index: number) =>
    order === "utf-16be"
      ? (bytes[2 * index] << 8) | bytes[2 * index + 1]
      : (bytes[2 * index + 1] << 8) | bytes[2 * index],
  );
  return Array.from(codesOfText(textOfCodes(units)));
}

export function decodeText(bytes: Codes, system: CodingSystem): number[] {
  const all = decodeCharacters(bytes, system);
  const mayHaveMark = system.signature || system.encoding === "undecided" || system.base === "utf-8-auto";
  const codes = mayHaveMark && all[0] === byteOrderMark ? all.slice(1) : all;
  const isDos =
    system.lineEnd === "dos" ||
    (system.lineEnd === undefined && codes.every((code, index) => code !== 10 || codes[index - 1] === 13));
  if (system.lineEnd === "mac") return codes.map((code: number) => (code === 13 ? 10 : code));
  return isDos ? codes.filter((code: number, index: number) => code !== 13 || codes[index + 1] !== 10) : codes;
}
