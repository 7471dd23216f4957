import {
  type ArrayHeader,
  Character,
  characterElements,
  checkPlainLength,
  checkpoint,
  codesOfText,
  type ElementType,
  endOfInput,
  errorOf,
  SimpleString,
  textOfCodes,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { newline, Stream } from "./stream.ts";

export class StringInputStream extends Stream {
  /** The index in the string of the next character. */
  index: number;
  private readonly codes: readonly number[];
  private readonly end: number;

  /** The bounds count code points. */
  constructor(
    contents: string | readonly number[],
    private readonly start: number = 0,
    end?: number,
  ) {
    super();
    this.codes = typeof contents === "string" ? codesOfText(contents) : contents;
    this.index = start;
    this.end = end ?? this.codes.length;
  }

  get typeName(): string {
    return "string-stream";
  }

  override get isInput(): boolean {
    return true;
  }

  override readCode(): number {
    return this.index < this.end ? this.codes[this.index++] : endOfInput;
  }

  override unreadCode(_code: number): void {
    if (this.index === this.start) throw errorOf("stream-error", { stream: this })`Nothing has been read from ${this}.`;
    this.index--;
  }

  override position(): number {
    return this.index - this.start;
  }

  override setPosition(position: number | "end"): boolean {
    const index = position === "end" ? this.end : this.start + position;
    if (index > this.end) return false;
    this.index = index;
    return true;
  }
}

/** A long text is gathered in pieces, because an array that grows past 128 KB needs fresh pages from the system each time. */
const pieceLength = 4000;

export class StringOutputStream extends Stream {
  /** The text before `codes`, and its length. The indices below count from the start of `codes`. */
  private pieces: number[][] = [];
  private piecesLength = 0;
  private codes: number[] = [];
  /** Where the next character goes. It is before the end only after `file-position` has moved it back. */
  private index = 0;
  /** The index at which the current line starts. It is negative if the first line started before this stream. */
  private lineStart = 0;

  constructor(private readonly elements: ElementType = characterElements) {
    super();
  }

  get typeName(): string {
    return "string-stream";
  }

  override get isOutput(): boolean {
    return true;
  }

  override get elementType(): Value {
    return this.elements.specifier();
  }

  override get column(): number {
    return this.index - this.lineStart;
  }

  override set column(column: number | undefined) {
    this.lineStart = this.index - (column ?? 0);
  }

  /** What has been written. */
  get text(): string {
    this.join();
    return textOfCodes(this.codes);
  }

  /** Gives what has been written, and starts afresh. */
  takeString(): SimpleString {
    // A copy has no room to spare, which a short string mostly is.
    const codes = this.join() ? this.codes : this.codes.slice();
    const string = new SimpleString(codes, this.elements);
    this.codes = [];
    this.index = 0;
    this.lineStart = 0;
    return string;
  }

  override writeCode(code: number): void {
    if (this.elements !== characterElements && !this.elements.accepts(Character.of(code))) {
      throw typeError(Character.of(code), this.elementType);
    }
    if (this.index >= pieceLength) this.makeRoom(1);
    this.codes[this.index++] = code;
    if (code === newline) this.lineStart = this.index;
  }

  override writeText(text: string): void {
    for (let index = 0; index < text.length; index++) {
      checkpoint();
      const code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      this.writeCode(code);
    }
  }

  override writeCodes(codes: readonly number[], start: number, end: number): void {
    if (this.elements !== characterElements) {
      for (let index = start; index < end; index++) this.writeCode(codes[index]);
      return;
    }
    if (this.index + end - start > pieceLength) this.makeRoom(end - start);
    const written = this.codes;
    let to = this.index;
    for (let from = start; from < end; from++) {
      written[to++] = codes[from];
      if (codes[from] === newline) this.lineStart = to;
    }
    this.index = to;
  }

  override position(): number {
    return this.piecesLength + this.index;
  }

  override setPosition(position: number | "end"): boolean {
    this.join();
    const index = position === "end" ? this.codes.length : position;
    if (index > this.codes.length) return false;
    this.index = index;
    this.lineStart = index === 0 ? 0 : this.codes.lastIndexOf(newline, index - 1) + 1;
    return true;
  }

  private makeRoom(count: number): void {
    checkPlainLength(this.piecesLength + this.index + count);
    if (this.index < this.codes.length) return;
    this.pieces.push(this.codes);
    this.codes = [];
    this.shift(this.index);
  }

  /** Puts the whole text in `codes`. False if it was there already. */
  private join(): boolean {
    if (this.pieces.length === 0) return false;
    const [first, ...others] = this.pieces;
    this.codes = first.concat(...others, this.codes);
    this.pieces = [];
    this.shift(-this.piecesLength);
    return true;
  }

  private shift(count: number): void {
    this.piecesLength += count;
    this.index -= count;
    this.lineStart -= count;
  }
}

/** Appends to a string that has a fill pointer. */
export class FillPointerStream extends Stream {
  constructor(
    private readonly image: Image,
    private readonly string: ArrayHeader,
  ) {
    super();
  }

  get typeName(): string {
    return "string-stream";
  }

  override get isOutput(): boolean {
    return true;
  }

  override get elementType(): Value {
    return this.string.elementType.specifier();
  }

  override get column(): number {
    let lineStart = this.string.length;
    while (lineStart > 0 && this.string.get(lineStart - 1) !== Character.of(newline)) lineStart--;
    return this.string.length - lineStart;
  }

  override writeCode(code: number): void {
    this.image.call("vector-push-extend", Character.of(code), this.string);
  }

  override writeText(text: string): void {
    for (const code of codesOfText(text)) this.writeCode(code);
  }

  override position(): number {
    return this.string.length;
  }
}
