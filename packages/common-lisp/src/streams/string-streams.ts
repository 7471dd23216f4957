import {
  type ArrayHeader,
  allocateString,
  Character,
  type Codes,
  characterElements,
  checkpoint,
  codesOfText,
  type ElementType,
  endOfInput,
  errorOf,
  plainArrayLimit,
  type SimpleString,
  stringCodes,
  textOfCodes,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { newline, Stream } from "./stream.ts";

export class StringInputStream extends Stream {
  /** The index in the string of the next character. */
  index: number;
  private readonly codes: Codes;
  private readonly end: number;

  /** The bounds count code points. */
  constructor(
    contents: string | Codes,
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

const initialCapacity = 64;
/** A larger buffer is not kept from one string to the next. */
const largestKept = 4096;

export class StringOutputStream extends Stream {
  /** What lies beyond `end` is stale. */
  private buffer: SimpleString;
  /** How far the text had come when `file-position` last moved back. */
  private furthest = 0;
  /** Where the next character goes. It is before the end only after `file-position` has moved it back. */
  private index = 0;
  /** The index at which the current line starts. It is negative if the first line started before this stream. */
  private lineStart = 0;

  constructor(private readonly elements: ElementType = characterElements) {
    super();
    this.buffer = allocateString(initialCapacity, elements);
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
    return textOfCodes(stringCodes(this.buffer), 0, this.end);
  }

  /** Gives what has been written, and starts afresh. */
  takeString(): SimpleString {
    const string = this.buffer.slice(0, this.end);
    if (this.buffer.length > largestKept) this.buffer = allocateString(initialCapacity, this.elements);
    this.furthest = 0;
    this.index = 0;
    this.lineStart = 0;
    return string;
  }

  override writeCode(code: number): void {
    if (this.index === this.buffer.length) this.makeRoom(1);
    this.buffer.setCode(this.index, code);
    this.index++;
    if (code === newline) this.lineStart = this.index;
  }

  override writeText(text: string): void {
    checkpoint(text.length);
    for (let index = 0; index < text.length; index++) {
      const code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      this.writeCode(code);
    }
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    const count = end - start;
    if (this.index + count > this.buffer.length) this.makeRoom(count);
    this.buffer.setCodes(codes, start, this.index, count);
    this.findLineStart(this.index, this.index + count);
    this.index += count;
  }

  override position(): number {
    return this.index;
  }

  override setPosition(position: number | "end"): boolean {
    this.furthest = this.end;
    const index = position === "end" ? this.end : position;
    if (index > this.end) return false;
    this.index = index;
    this.lineStart = 0;
    this.findLineStart(0, index);
    return true;
  }

  /** Notes the last newline between two indices, if there is one. */
  private findLineStart(start: number, end: number): void {
    let index = end;
    while (index > start && this.buffer.codeAt(index - 1) !== newline) index--;
    if (index > start) this.lineStart = index;
  }

  private makeRoom(count: number): void {
    const capacity = Math.max(this.index + count, Math.min(2 * this.buffer.length, plainArrayLimit));
    const larger = allocateString(capacity, this.elements);
    larger.copyFrom(this.buffer, 0, 0, this.end);
    this.buffer = larger;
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
