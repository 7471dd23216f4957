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
import { type Image, imageState } from "@situ-lisp/runtime/internal";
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
  /** It is kept from one string to the next, so what lies beyond `end` is stale. */
  private codes: number[] = [];
  /** How far the text had come when `file-position` last moved back. */
  private furthest = 0;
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

  private get end(): number {
    return Math.max(this.index, this.furthest);
  }

  /** What has been written. */
  get text(): string {
    this.join();
    return textOfCodes(this.codes, 0, this.end);
  }

  /** Gives what has been written, and starts afresh. */
  takeString(): SimpleString {
    const isLong = this.join();
    const string = new SimpleString(isLong ? this.codes : this.codes.slice(0, this.end), this.elements);
    if (isLong || this.codes.length > pieceLength) this.codes = [];
    this.furthest = 0;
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
    this.furthest = this.end;
    const index = position === "end" ? this.end : position;
    if (index > this.end) return false;
    this.index = index;
    this.lineStart = index === 0 ? 0 : this.codes.lastIndexOf(newline, index - 1) + 1;
    return true;
  }

  private makeRoom(count: number): void {
    checkPlainLength(this.piecesLength + this.index + count);
    if (this.index < this.furthest) return;
    this.codes.length = this.index;
    this.furthest = 0;
    this.pieces.push(this.codes);
    this.codes = [];
    this.shift(this.index);
  }

  /** Puts the whole text in `codes`. False if it was there already. */
  private join(): boolean {
    if (this.pieces.length === 0) return false;
    this.codes.length = this.index;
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

const spare = imageState((): { stream: StringOutputStream | undefined } => ({ stream: undefined }));

/** The string that `write` prints. One stream serves call after call, so that short strings lie side by side in memory. */
export function writtenString(image: Image, write: (stream: Stream) => void): SimpleString {
  const state = spare(image);
  // A program's method may have kept the stream, and closed it or written to it since.
  const stream = state.stream?.isOpen && state.stream.position() === 0 ? state.stream : new StringOutputStream();
  state.stream = undefined;
  write(stream);
  state.stream = stream;
  return stream.takeString();
}
