import { type CharacterInput, errorOf, LispObject } from "@situ-lisp/reader/internal";

/** A built-in stream. Each operation that a kind of stream does not override is an error. */
export abstract class Stream extends LispObject implements CharacterInput {
  /** The column that the next character will be written in, if that is known. */
  column: number | undefined = 0;

  /** The next code point, or `endOfInput`. */
  readCode(): number {
    throw errorOf("stream-error", { stream: this })`${this} is not a character input stream.`;
  }

  unreadCode(_code: number): void {
    throw errorOf("stream-error", { stream: this })`${this} is not a character input stream.`;
  }

  writeText(_text: string): void {
    throw errorOf("stream-error", { stream: this })`${this} is not a character output stream.`;
  }
}
