// The reader's lowest level: characters, tokens and backslash escapes.

import type { Range, Source } from "@situ-lisp/reader";
import { SimpleString } from "@situ-lisp/reader/internal";
import { codeOfUnicodeName, type Host } from "@situ-lisp/runtime/internal";
import { characterOfByte, isRawByte, unibyteString } from "../support/annotations.ts";
import { type Signal, signal } from "../support/errors.ts";

const plainEscapes: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  s: 32,
  d: 127,
};

export const modifierBits = { A: 1 << 22, s: 1 << 23, H: 1 << 24, S: 1 << 25, C: 1 << 26, M: 1 << 27 } as const;
const baseMask = modifierBits.A - 1;

function isModifier(letter: string): letter is keyof typeof modifierBits {
  return Object.hasOwn(modifierBits, letter);
}

export function withControl(code: number): number {
  const base = code & baseMask;
  if (base === 63) return code | 127;
  return (base >= 64 && base <= 95) || (base >= 97 && base <= 122) ? code & ~0x60 : code | modifierBits.C;
}

export class Scanner {
  readonly text: string;
  /** Knows the names of characters. */
  host: Host | undefined = undefined;

  constructor(
    readonly source: Source,
    public offset: number = 0,
  ) {
    this.text = source.text;
  }

  rangeFrom(start: number): Range {
    return { source: this.source, start, end: this.offset };
  }

  invalid(what: string, start: number): Signal {
    const fault = signal("invalid-read-syntax", what);
    fault.range = this.rangeFrom(start);
    return fault;
  }

  /** `start` is where the unfinished object began. */
  ended(start: number): Signal {
    const fault = signal("end-of-file");
    fault.range = { source: this.source, start, end: Math.min(start + 1, this.text.length) };
    return fault;
  }

  /** Takes what a sticky pattern matches here, if it matches. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.offset += found.length;
    return found;
  }

  nextCode(start: number): number {
    const code = this.text.codePointAt(this.offset);
    if (code === undefined) throw this.ended(start);
    this.offset += code > 0xffff ? 2 : 1;
    return code;
  }

  /** Skips blanks and comments, and gives the next character, which is empty at the end. */
  peek(): string {
    while (this.take(/[\0- \u00a0]+|(?:;|#!)[^\n]*/y) !== undefined);
    return this.text.charAt(this.offset);
  }

  /** A symbol's or a number's text, with its backslashes. */
  token(): string {
    const start = this.offset;
    const token = this.take(/(?:[^\0- \u00a0"';()[\]#`,\\]|\\[\s\S])*/y) ?? "";
    if (this.text[this.offset] === "\\") throw this.ended(start);
    return token;
  }

  /** One character, as it is written after `?` or in a string. */
  character(start: number, inString: boolean): number {
    const code = this.nextCode(start);
    return code === 92 ? this.escape(start, inString) : code;
  }

  private escape(start: number, inString: boolean): number {
    const from = this.offset - 1;
    const octal = this.take(/[0-7]{1,3}/y);
    if (octal !== undefined) return Number.parseInt(octal, 8);
    const code = this.nextCode(start);
    const letter = String.fromCodePoint(code);
    if (letter === "^") return withControl(this.character(start, inString));
    if (isModifier(letter) && !(inString && letter === "s") && this.take(/-/y) !== undefined) {
      const base = this.character(start, inString);
      return letter === "C" ? withControl(base) : base | modifierBits[letter];
    }
    if (letter === "N") return this.namedCharacter(from);
    if (!"xuU".includes(letter)) return plainEscapes[letter] ?? code;
    const written = this.take({ u: /[\da-f]{4}/iy, U: /[\da-f]{8}/iy }[letter] ?? /[\da-f]*/iy);
    const value = written === "" ? 0 : Number.parseInt(written ?? "", 16);
    if (value <= (letter === "x" ? 2 * modifierBits.M - 1 : 0x10ffff)) return value;
    throw this.invalid("Invalid escape character syntax", from);
  }

  private namedCharacter(from: number): number {
    const name = this.take(/\{[^}]{1,200}\}/y)
      ?.slice(1, -1)
      .replace(/\s+/g, " ");
    if (name === undefined) throw this.invalid("Expected a name in braces after \\N", from);
    const digits = /^(?:U\+|CJK (?:COMPATIBILITY )?IDEOGRAPH-)([\da-f]+)$/i.exec(name)?.[1];
    const code = digits === undefined ? this.host && codeOfUnicodeName(this.host, name) : Number.parseInt(digits, 16);
    if (code === undefined || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
      throw this.invalid(`\\N{${name}}`, from);
    return code;
  }

  /** The rest of a string, after its opening quote. It is unibyte if all that is not ASCII is written as bytes. */
  string(start: number): SimpleString {
    const codes: number[] = [];
    let [hasBytes, hasCharacters] = [false, false];
    while (this.text[this.offset] !== '"') {
      const from = this.offset;
      if (this.text[from] === "\\" && this.take(/\\[\n ]/y) !== undefined) continue;
      const code = this.stringCharacter(start);
      const isByte = code >= 128 && code < 256 && /^\\([0-7]+|x..|.*M-.*)$/s.test(this.text.slice(from, this.offset));
      hasBytes ||= isByte || isRawByte(code);
      hasCharacters ||= code >= 128 && !isByte && !isRawByte(code);
      codes.push(isByte ? characterOfByte(code) : code);
    }
    this.offset++;
    return hasBytes && !hasCharacters
      ? unibyteString(codes.map((code: number) => code & 255))
      : new SimpleString(codes);
  }

  private stringCharacter(start: number): number {
    const from = this.offset;
    const code = this.character(start, true);
    const unmodified = code & ~modifierBits.M;
    if (code <= baseMask) return code;
    if (code === (modifierBits.C | 32)) return 0;
    if (unmodified < 128) return unmodified | 128;
    const shifted = String.fromCharCode(code & baseMask);
    if ((code & ~baseMask) === modifierBits.S && /[a-z]/i.test(shifted)) return shifted.toUpperCase().charCodeAt(0);
    throw this.invalid("Invalid modifier in string", from);
  }
}
