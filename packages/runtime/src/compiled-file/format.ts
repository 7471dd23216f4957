// The compiled file: a header, then steps. Most steps make one object and give it the next index in the file's
// table of objects. Files outlive releases, so steps are only ever added, and none changes its meaning.

export const magicNumber: readonly number[] = [0x00, 0x53, 0x49, 0x54, 0x55, 0x0d, 0x0a, 0x1a];
export const formatVersion = 1;

/** The magic number, then three 32-bit little-endian words: the version, the steps' length and their CRC-32. */
export const headerLayout = { version: 8, length: 12, checksum: 16, size: 20 } as const;

/** Counts and object indices are unsigned LEB128; a text is a count and that many code points. */
export const fileSteps = {
  /** A sign flag and the magnitude. */
  fixnum: 0,
  /** A sign flag and a text of hexadecimal digits. */
  bignum: 1,
  /** Two objects. */
  ratio: 2,
  /** Eight bytes, for either format. */
  singleFloat: 3,
  doubleFloat: 4,
  /** Two objects. */
  complex: 5,
  /** A code point. */
  character: 6,
  /** A text: the package's name. */
  package: 7,
  /** A package object and a text. */
  symbol: 8,
  /** A text. */
  uninternedSymbol: 9,
  /** A symbol object: makes the symbol that stands for `(setf symbol)`. */
  setter: 10,
  /** The element type's name and a text. */
  string: 11,
  /** A count: makes that many conses, linked by their cdrs, each an object. */
  conses: 12,
  /** The first cons, a count, that many cars and the last cdr. Makes no object. */
  fillConses: 13,
  /** The element type's name, a rank and the dimensions. */
  array: 14,
  /** An array and an object for each element. Makes no object. */
  fillArray: 15,
  /** A function's code: runs it, and its value is the object. */
  evaluate: 16,
  /** A function's code: runs it. Makes no object. */
  run: 17,
  /** A text: the name of the source file, for backtraces. Makes no object. */
  sourceName: 18,
  /** A text: the name of the dialect. It is always the first step. Makes no object. */
  dialect: 19,
  /** Says that arrays of fixnums and of 64-bit integers were specialised when the file was written. Makes no object. */
  wideArrays: 20,
} as const;

/** The bits of a function's flags. */
export const codeFlags = { named: 1, documented: 2, rest: 4, keys: 8, allowOtherKeys: 16, hasLoop: 32 } as const;

let checksumTable: Int32Array | undefined;

export function checksum(bytes: Uint8Array): number {
  checksumTable ??= Int32Array.from({ length: 256 }, (_, byte: number): number => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let sum = -1;
  for (let index = 0; index < bytes.length; index++) sum = checksumTable[(sum ^ bytes[index]) & 255] ^ (sum >>> 8);
  return ~sum >>> 0;
}

export function hasMagicNumber(bytes: Uint8Array): boolean {
  return magicNumber.every((byte: number, index: number) => bytes[index] === byte);
}
