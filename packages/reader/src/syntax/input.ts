import type { Ranges } from "../source/ranges.ts";

export const endOfInput = -1;

/** What the reader reads from. */
export interface CharacterInput {
  /** The next code point, or `endOfInput`. */
  readCode(): number;
  /** Puts back the code point that was just read. */
  unreadCode(code: number): void;
  /** Present when the input is a source text: where the reader records ranges, and how far it has read. */
  readonly ranges?: Ranges | undefined;
  readonly offset?: number;
}

export class TextInput implements CharacterInput {
  offset = 0;
  ranges: Ranges | undefined = undefined;

  constructor(private readonly text: string) {}

  readCode(): number {
    const code = this.text.codePointAt(this.offset);
    if (code === undefined) return endOfInput;
    this.offset += code > 0xffff ? 2 : 1;
    return code;
  }

  unreadCode(code: number): void {
    this.offset -= code > 0xffff ? 2 : 1;
  }
}
