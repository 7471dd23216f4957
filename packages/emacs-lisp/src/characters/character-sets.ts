// Coded character sets. A character is always its Unicode code, so a set is only a way to number some of them.
import { list, NIL, type Value } from "@situ-lisp/reader";
import { unsupportedError } from "@situ-lisp/reader/internal";
import { positionOr } from "../buffers/buffer.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { isRawByte } from "../support/annotations.ts";
import { asCharacter, asNatural, asSymbol } from "../support/arguments.ts";
import { error, wrongType } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, symbolName } from "../support/symbols.ts";

export const characterSets = new Section();

interface CharacterSet {
  /** How many bytes make a code. */
  readonly dimension: number;
  readonly firstByte: number;
  /** What `make-char` keeps of each byte. */
  readonly byteMask: number;
  decode(code: number): number | undefined;
  encode(character: number): number | undefined;
}

function startOfUnicode(limit: number, dimension: number): CharacterSet {
  const same = (code: number): number | undefined => (code < limit ? code : undefined);
  return { dimension, firstByte: 0, byteMask: 255, decode: same, encode: same };
}

/** A set of ISO 2022, which the encoding holds with the high bit of each byte set. The engine has the table. */
function upperHalfOf(encoding: string, dimension: 1 | 2, shift: readonly number[] = []): CharacterSet {
  const decode = (code: number): number | undefined => {
    const bytes = dimension === 1 ? [code] : [code >> 8, code & 255];
    if (bytes.some((byte: number) => byte < 32 || byte > 127)) return undefined;
    const text = new TextDecoder(encoding).decode(Uint8Array.of(...shift, ...bytes.map((byte: number) => byte | 128)));
    return text.length === 1 && !/[\p{Co}\ufffd]/u.test(text) ? text.charCodeAt(0) : undefined;
  };
  const codes = new Map<number | undefined, number>();
  const encode = (character: number): number | undefined => {
    if (codes.size === 0) for (let code = 2 ** (8 * dimension - 1) - 1; code > 0; code--) codes.set(decode(code), code);
    return codes.get(character);
  };
  return { dimension, firstByte: dimension === 1 && shift.length === 0 ? 32 : 33, byteMask: 127, decode, encode };
}

const singleShift = 0x8e;

const known: ReadonlyMap<string, CharacterSet> = new Map(
  Object.entries({
    ucs: startOfUnicode(0x110000, 3),
    unicode: startOfUnicode(0x110000, 3),
    "iso-8859-1": startOfUnicode(256, 1),
    ascii: startOfUnicode(128, 1),
    "latin-iso8859-1": upperHalfOf("iso-8859-1", 1),
    "latin-iso8859-2": upperHalfOf("iso-8859-2", 1),
    "latin-iso8859-15": upperHalfOf("iso-8859-15", 1),
    "cyrillic-iso8859-5": upperHalfOf("iso-8859-5", 1),
    "greek-iso8859-7": upperHalfOf("iso-8859-7", 1),
    "katakana-jisx0201": upperHalfOf("euc-jp", 1, [singleShift]),
    "japanese-jisx0208": upperHalfOf("euc-jp", 2),
    "chinese-gb2312": upperHalfOf("gbk", 2),
    "korean-ksc5601": upperHalfOf("euc-kr", 2),
  }),
);

function asCharacterSet(name: Value): CharacterSet {
  const set = known.get(symbolName(asSymbol(name)));
  if (set === undefined) throw wrongType("charsetp", name);
  return set;
}

characterSets.defineFunction(
  "decode-char",
  "charset code",
  (_, name, code) => asCharacterSet(name).decode(asNatural(code)) ?? NIL,
);
characterSets.defineFunction(
  "encode-char",
  "character charset",
  (_, character, name) => asCharacterSet(name).encode(asNatural(character)) ?? NIL,
);

characterSets.defineFunction("make-char", "charset &rest codes", (_, name, given) => {
  const set = known.get(symbolName(asSymbol(name)));
  if (set === undefined) throw unsupportedError`Situ has no character set ${name}`;
  let code = 0;
  for (let index = 0; index < set.dimension; index++) {
    const byte = given[index] ?? NIL;
    code = code * 256 + (byte === NIL ? set.firstByte : asNatural(byte) & set.byteMask);
  }
  const character = set.decode(code);
  if (character === undefined) throw error`Invalid code(s)`;
  return character;
});

function characterSetOf(code: number): Value {
  return el(code < 128 ? "ascii" : isRawByte(code) ? "eight-bit" : "unicode");
}

characterSets.defineFunction("char-charset", "character &optional restriction", (_, character) =>
  characterSetOf(asCharacter(character)),
);
characterSets.defineFunction("charset-after", "&optional position", (image, position) => {
  const code = currentBuffer(image).at(positionOr(position, currentBuffer(image).point));
  return code !== undefined && characterSetOf(code);
});
characterSets.defineFunction("charset-plist", "charset", (_, name) => list(el(":name"), asSymbol(name)));
