import type { Value } from "@situ-lisp/reader";
import {
  allocateString,
  Character,
  type Codes,
  characterElements,
  checkpoint,
  codesOfText,
  copyCodes,
  type ElementType,
  endOfInput,
  errorOf,
  plainArrayLimit,
  SimpleString,
  stringCodes,
  textOfCodes,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { type FillableVector, pushExtending, reserve } from "../arrays/fill-pointers.ts";
import { vectorSpan } from "../sequences/span.ts";
import { asString } from "../strings/designators.ts";
import { type Line, newline, Stream } from "./stream.ts";

export class StringInputStream extends Stream {
  /** The index in the codes of the next character. */
  private index: number;
  /** Not `codes`: translated code knows a simple string by a field of that name. */
  private readonly source: Codes;
  private readonly end: number;

  /** The bounds count code points. `offset` is where the string starts in the codes, if it is displaced. */
  constructor(
    contents: string | Codes,
    private readonly start: number = 0,
    end?: number,
    private readonly offset: number = 0,
  ) {
    super();
    this.source = typeof contents === "string" ? codesOfText(contents) : contents;
    this.index = start;
    this.end = end ?? this.source.length;
  }

  get typeName(): string {
    return "string-stream";
  }

  /** The index in the string of the next character. */
  get stringIndex(): number {
    return this.index - this.offset;
  }

  override get isInput(): boolean {
    return true;
  }

  override readCode(): number {
    return this.index < this.end ? this.source[this.index++] : endOfInput;
  }

  override peekCode(): number {
    return this.index < this.end ? this.source[this.index] : endOfInput;
  }

  override readLine(): Line {
    const { source: codes, index: start, end } = this;
    let stop = start;
    while (stop < end && codes[stop] !== newline) stop++;
    this.index = Math.min(stop + 1, end);
    return { codes: copyCodes(codes, start, stop), unfinished: stop === end };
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

/** Checks a string and its bounding indices. The characters are not copied. */
export function stringInputStream(string: Value, start: Value | undefined, end: Value | undefined): StringInputStream {
  const span = vectorSpan(asString(string), start, end);
  return new StringInputStream(stringCodes(span.storage), span.from, span.to, span.from - span.start);
}

const firstSurrogate = 0xd800;
const initialCapacity = 256;
/** A larger buffer is not kept from one string to the next. */
const largestKept = 16384;

const noBuffer = allocateString(0);

/**
 * The buffers that streams have finished with. To make one costs more than to write a short string, and one that has
 * grown need not grow again. What they hold is stale, and is never read.
 */
const spareBuffers: SimpleString[] = [];
const mostSpareBuffers = 8;

export class StringOutputStream extends Stream {
  /** What lies beyond `end` is stale. */
  private buffer: SimpleString = noBuffer;
  /** How far the text had come when `file-position` last moved back. */
  private furthest = 0;
  /** Where the next character goes. It is before the end only after `file-position` has moved it back. */
  private index = 0;
  /** The index at which the current line starts. It is negative if the first line started before this stream. */
  private lineStart = 0;
  /** Newlines from here on have not been looked for, since few programs ask for the column. */
  private scanned = 0;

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
    let start = this.index;
    while (start > this.scanned && this.buffer.codeAt(start - 1) !== newline) start--;
    if (start > this.scanned) this.lineStart = start;
    this.scanned = this.index;
    return this.index - this.lineStart;
  }

  override set column(column: number | undefined) {
    this.lineStart = this.index - (column ?? 0);
    this.scanned = this.index;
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
    const { buffer, elements } = this;
    const string = buffer === noBuffer ? allocateString(0, elements) : buffer.slice(0, this.end);
    const isWorthKeeping = elements === characterElements && buffer.length <= largestKept;
    if (isWorthKeeping && buffer !== noBuffer && spareBuffers.length < mostSpareBuffers) spareBuffers.push(buffer);
    this.buffer = noBuffer;
    this.furthest = 0;
    this.index = 0;
    this.lineStart = 0;
    this.scanned = 0;
    return string;
  }

  override writeCode(code: number): void {
    if (this.index === this.buffer.length) this.makeRoom(1);
    this.buffer.setCode(this.index, code);
    this.index++;
  }

  override writeText(text: string): void {
    checkpoint(text.length);
    if (this.index + text.length > this.buffer.length) this.makeRoom(text.length);
    const { buffer } = this;
    for (let index = 0; index < text.length; index++) {
      let code = text.charCodeAt(index);
      if (code >= firstSurrogate) code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      buffer.setCode(this.index, code);
      this.index++;
    }
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    const count = end - start;
    if (this.index + count > this.buffer.length) this.makeRoom(count);
    this.buffer.setCodes(codes, start, this.index, count);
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
    this.scanned = 0;
    return true;
  }

  private makeRoom(count: number): void {
    if (this.buffer === noBuffer && this.elements === characterElements) this.buffer = spareBuffers.pop() ?? noBuffer;
    const { buffer } = this;
    if (this.index + count <= buffer.length) return;
    const capacity = Math.max(this.index + count, initialCapacity, Math.min(2 * buffer.length, plainArrayLimit));
    this.buffer = allocateString(capacity, this.elements);
    this.buffer.copyFrom(buffer, 0, 0, this.end);
  }
}

/** Appends to a string that has a fill pointer. */
export class FillPointerStream extends Stream {
  constructor(private readonly string: FillableVector) {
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
    pushExtending(this.string, Character.of(code));
  }

  override writeText(text: string): void {
    const codes = codesOfText(text);
    this.writeCodes(codes, 0, codes.length);
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    const { string } = this;
    reserve(string, end - start);
    const { storage, storageOffset } = string;
    if (storage instanceof SimpleString && storage.elementType === characterElements) {
      storage.setCodes(codes, start, storageOffset + string.fillPointer, end - start);
      string.fillPointer += end - start;
    }
    // What comes before a character that the string refuses must stay written.
    else for (let index = start; index < end; index++) this.writeCode(codes[index]);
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
