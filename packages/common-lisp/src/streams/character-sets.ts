// The encodings that are tables: Windows-1252, KOI8-R, Shift JIS and the like. The tables are the host's.
import { endOfInput } from "@situ-lisp/reader/internal";
import { type CharacterSet, type Image, imageState } from "@situ-lisp/runtime/internal";
import type { BufferedFile } from "./buffered-file.ts";
import type { Encoding } from "./encoding.ts";

const longestSequence = 4;
const invalid = "\ufffd";
const asciiOctets = Array.from({ length: 0x80 }, (_, octet: number) => octet);

/** One of the engine's own sets. It can only decode, so the set must be one of single octets, to be turned round. */
function engineCharacterSet(name: string): CharacterSet | undefined {
  // Unless it is streaming, Node 20 takes Windows-1252 for Latin-1.
  const decodeOctet = (octet: number): string => new TextDecoder(label).decode(Uint8Array.of(octet), { stream: true });
  const label = name
    .replace(/^latin-?9$/, "l9")
    .replace(/^latin-/, "latin")
    .replace(/^mac-roman$/, "macintosh");
  try {
    const table = Array.from({ length: 0x100 }, (_, octet: number) => decodeOctet(octet));
    if (table.includes("")) return undefined;
    return {
      decode: (octets) => Array.from(octets, (octet: number) => table[octet]).join(""),
      encode: (text) => Uint8Array.of(table.indexOf(text)),
    };
  } catch {
    return undefined;
  }
}

function remembering<Result>(compute: (key: number) => Result): (key: number) => Result {
  const known = new Map<number, { readonly result: Result }>();
  return (key: number): Result => {
    const entry = known.get(key) ?? { result: compute(key) };
    known.set(key, entry);
    return entry.result;
  };
}

/** A sequence of octets is kept as one number, whose digits in base 256 they are, after a leading 1. */
function octetsOf(sequence: number): number[] {
  return sequence === 1 ? [] : [...octetsOf(Math.floor(sequence / 0x100)), sequence % 0x100];
}

function tableEncoding(spelling: string, set: CharacterSet): Encoding {
  const decoded = (octets: ArrayLike<number>): number | undefined => {
    const characters = [...set.decode(Uint8Array.from(octets))];
    return characters.length === 1 && characters[0] !== invalid ? characters[0].codePointAt(0) : undefined;
  };
  const codeOf = remembering((sequence: number) => decoded(octetsOf(sequence)));
  const encoded = remembering((code: number): Uint8Array | undefined => {
    const octets = set.encode(String.fromCodePoint(code));
    return decoded(octets) === code ? octets : undefined;
  });
  return {
    names: [spelling],
    plainLimit: asciiOctets.every((octet: number) => decoded([octet]) === octet) ? 0x80 : 0,
    width: (code) => encoded(code)?.length,
    decode(first: number, file: BufferedFile): number | undefined {
      const second = file.position;
      for (let sequence = 0x100 + first, length = 1; ; length++) {
        const code = codeOf(sequence);
        if (code !== undefined) return code;
        const octet = length < longestSequence ? file.readOctet() : endOfInput;
        if (octet === endOfInput) break;
        sequence = sequence * 0x100 + octet;
      }
      file.seek(second);
      return undefined;
    },
    encode(code: number, file: BufferedFile): void {
      for (const octet of encoded(code) ?? []) file.writeOctet(octet);
    },
  };
}

const found = imageState(() => new Map<string, Encoding | undefined>());

/** `spelling` is that of a keyword. */
export function characterSetEncoding(image: Image, spelling: string): Encoding | undefined {
  const encodings = found(image);
  if (!encodings.has(spelling)) {
    const set = image.host.characterSet?.(spelling.slice(1)) ?? engineCharacterSet(spelling.slice(1));
    encodings.set(spelling, set && tableEncoding(spelling, set));
  }
  return encodings.get(spelling);
}
