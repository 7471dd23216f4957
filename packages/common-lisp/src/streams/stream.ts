import { type Integer, symbol, type Value } from "@situ-lisp/reader";
import {
  type CharacterInput,
  type Codes,
  endOfInput,
  errorOf,
  type Fault,
  inherit,
  type LispArray,
  LispObject,
  SimpleString,
  stringCodes,
  textOfCodes,
} from "@situ-lisp/reader/internal";

export const newline = 10;

export interface Line {
  /** Fresh, and without the newline. */
  readonly codes: Codes;
  /** Whether the input ended before a newline. */
  readonly unfinished: boolean;
}

/** The column that writing `text` from `column` on ends in. */
export function columnAfter(column: number, text: string): number {
  let result = column;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit === newline) result = 0;
    else if ((unit & 0xfc00) !== 0xdc00) result++;
  }
  return result;
}

/**
 * A stream, as the library sees it. A kind of stream says which directions it has and overrides the primitive
 * operations for them; the other operations are derived from those, and overridden only for speed.
 */
export abstract class Stream implements CharacterInput {
  /** The designator functions refuse a closed stream, so that the operations need not. */
  isOpen = true;
  private knownColumn: number | undefined = 0;

  /** What Lisp code knows this stream as. Hand this to user code, as the stream may be a Gray stream's adapter. */
  get lispObject(): Value {
    return this;
  }

  get isInput(): boolean {
    return false;
  }

  get isOutput(): boolean {
    return false;
  }

  get isInteractive(): boolean {
    return false;
  }

  get elementType(): Value {
    return symbol("character");
  }

  /** Whether the elements are integers. */
  get isBinary(): boolean {
    return false;
  }

  get externalFormat(): Value {
    return symbol(":default");
  }

  /** The column that the next character will be written in, if that is known. */
  get column(): number | undefined {
    return this.knownColumn;
  }

  set column(column: number | undefined) {
    this.knownColumn = column;
  }

  /** The width of the output device, if that is known. */
  get lineLength(): number | undefined {
    return undefined;
  }

  /** The next code point, or `endOfInput`. */
  readCode(): number {
    throw this.isNot("a character input");
  }

  unreadCode(_code: number): void {
    throw this.isNot("a character input");
  }

  peekCode(): number {
    const code = this.readCode();
    if (code !== endOfInput) this.unreadCode(code);
    return code;
  }

  /** Like `readCode`, but gives nothing where that would wait. */
  readCodeIfReady(): number | undefined {
    return this.readCode();
  }

  readLine(): Line {
    const codes: number[] = [];
    for (let code = this.readCode(); code !== newline; code = this.readCode()) {
      if (code === endOfInput) return { codes, unfinished: true };
      codes.push(code);
    }
    return { codes, unfinished: false };
  }

  /** Fills a part of `codes`, and returns the index after the last one read. */
  readCodes(codes: number[], start: number, end: number): number {
    for (let index = start; index < end; index++) {
      const code = this.readCode();
      if (code === endOfInput) return index;
      codes[index] = code;
    }
    return end;
  }

  /** Nothing at the end of the input. */
  readByte(): Integer | undefined {
    throw this.isNot("a binary input");
  }

  /** Whether an element can be read without waiting. */
  listen(): boolean {
    const code = this.readCodeIfReady();
    if (code === undefined || code === endOfInput) return false;
    this.unreadCode(code);
    return true;
  }

  clearInput(): void {}

  writeText(_text: string): void {
    throw this.isNot("a character output");
  }

  writeCode(code: number): void {
    this.writeText(String.fromCodePoint(code));
  }

  writeCodes(codes: Codes, start: number, end: number): void {
    this.writeText(textOfCodes(codes, start, end));
  }

  writeString(string: LispArray, start: number, end: number): void {
    if (string instanceof SimpleString) this.writeCodes(stringCodes(string), start, end);
    else this.writeCodes(stringCodes(string.storage), string.storageOffset + start, string.storageOffset + end);
  }

  endLine(): void {
    this.writeCode(newline);
  }

  /** Ends the line unless it is known to be empty, and says whether it did. */
  freshLine(): boolean {
    if (this.column === 0) return false;
    this.endLine();
    return true;
  }

  writeByte(_byte: Integer): void {
    throw this.isNot("a binary output");
  }

  finishOutput(): void {}

  forceOutput(): void {
    this.finishOutput();
  }

  clearOutput(): void {}

  /** A way of its own to do `read-sequence`. Nothing, if this stream has none for the sequence. */
  readSequence(_sequence: Value, _start: number, _end: number): number | undefined {
    return undefined;
  }

  /** A way of its own to do `write-sequence`. False, if this stream has none for the sequence. */
  writeSequence(_sequence: Value, _start: number, _end: number): boolean {
    return false;
  }

  /** The file position, if the stream has one. */
  position(): number | undefined {
    return undefined;
  }

  /** Says whether the position could be set. */
  setPosition(_position: number | "end"): boolean {
    return false;
  }

  /** Nothing, if the stream is not associated with a file. */
  fileLength(): number | undefined {
    return undefined;
  }

  /** How far writing these characters would move the file position, if that is known. */
  encodedLength(_codes: Codes): number | undefined {
    return undefined;
  }

  /** The pathname that the stream was opened with, if it is associated with a file. */
  get pathname(): Value | undefined {
    return undefined;
  }

  close(_abort: boolean): void {
    this.isOpen = false;
  }

  protected isNot(kind: string): Fault {
    const stream = this.lispObject;
    return errorOf("stream-error", { stream })`${stream} is not ${kind} stream.`;
  }
}

export interface Stream extends LispObject {}
inherit(Stream, LispObject);

export function endOfFile(stream: Stream): Fault {
  return errorOf("end-of-file", { stream: stream.lispObject })`End of file on ${stream.lispObject}.`;
}
