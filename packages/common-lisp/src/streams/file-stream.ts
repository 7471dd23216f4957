import { type Integer, lisp, symbol, type Value } from "@situ-lisp/reader";
import {
  Character,
  type Codes,
  codesOfText,
  endOfInput,
  errorOf,
  IntegerVector,
  octetElements,
} from "@situ-lisp/reader/internal";
import type { Pathname } from "../filenames/pathname.ts";
import type { BufferedFile } from "./buffered-file.ts";
import type { Elements } from "./byte-formats.ts";
import type { ExternalFormat } from "./external-formats.ts";
import { columnAfter, type Line, newline, Stream } from "./stream.ts";

/** What is left to do in the file system once a stream has been closed. */
export interface Outcome {
  /** Whether there is an old file, which `abandon` brings back. */
  readonly replaces: boolean;
  /** Makes what was written the contents of the file. It may be called more than once. */
  commit(): void;
  /** Puts things back as they were before the stream was opened, as far as that can be done. */
  abandon(): void;
}

export interface FileStreamOptions {
  readonly pathname: Pathname;
  readonly isInput: boolean;
  readonly isOutput: boolean;
  readonly elements: Elements;
  readonly format: ExternalFormat;
}

/** A stream that has a file's name but no access to it, as `open` gives for :PROBE. */
export class ProbeStream extends Stream {
  constructor(protected readonly options: FileStreamOptions) {
    super();
  }

  get typeName(): string {
    return "file-stream";
  }

  override get pathname(): Pathname {
    return this.options.pathname;
  }

  override get isBinary(): boolean {
    return !this.options.elements.characters;
  }

  override get elementType(): Value {
    const { characters, bytes } = this.options.elements;
    return characters || bytes === undefined ? symbol("character") : bytes.specifier;
  }

  override get externalFormat(): Value {
    const { encoding, replacement } = this.options.format;
    const name = symbol(encoding.names[0]);
    return replacement === undefined ? name : lisp`(${name} :replacement ${Character.of(replacement)})`;
  }
}

export class FileStream extends ProbeStream {
  private readonly readsCharacters: boolean;
  private readonly writesCharacters: boolean;
  private readonly plainLimit: number;
  /** The octets in one step of the file position. */
  private readonly unit: number;
  /** The octets of the character that was read last. */
  private lastWidth = 0;

  /** `unfinished` holds the stream for as long as it is open for output. */
  constructor(
    options: FileStreamOptions,
    private readonly file: BufferedFile,
    private readonly outcome: Outcome | undefined,
    private readonly unfinished: Set<FileStream>,
  ) {
    super(options);
    file.stream = this;
    this.readsCharacters = options.isInput && options.elements.characters;
    this.writesCharacters = options.isOutput && options.elements.characters;
    this.plainLimit = options.format.encoding.plainLimit;
    this.unit = options.elements.bytes?.octets ?? 1;
    if (options.isOutput) unfinished.add(this);
  }

  override get isInput(): boolean {
    return this.options.isInput;
  }

  override get isOutput(): boolean {
    return this.options.isOutput;
  }

  override readCode(): number {
    if (!this.readsCharacters) return super.readCode();
    const first = this.file.readOctet();
    this.lastWidth = first === endOfInput ? 0 : 1;
    return first < this.plainLimit ? first : this.decode(first);
  }

  override unreadCode(code: number): void {
    if (!this.readsCharacters) super.unreadCode(code);
    // After a peek, what was read last has been put back already, and this character is the one before it.
    const width = this.lastWidth || (this.options.format.encoding.width(code) ?? 1);
    this.file.seek(Math.max(0, this.file.position - width));
    this.lastWidth = 0;
  }

  override readLine(): Line {
    const codes = this.readsCharacters ? this.file.readPlainUntil(newline, this.plainLimit) : undefined;
    if (codes === undefined) return super.readLine();
    this.lastWidth = 1;
    return { codes, unfinished: false };
  }

  override readCodes(codes: number[], start: number, end: number): number {
    let index = start;
    while (index < end) {
      const code = this.readCode();
      if (code === endOfInput) break;
      codes[index] = code;
      index = this.file.readPlain(codes, index + 1, end, this.plainLimit);
      this.lastWidth = 0;
    }
    return index;
  }

  override readByte(): Integer | undefined {
    const { isInput, elements } = this.options;
    return isInput && elements.bytes !== undefined ? elements.bytes.read(this.file) : super.readByte();
  }

  override listen(): boolean {
    if (!this.isInput) throw this.isNot("an input");
    if (this.file.readOctet() === endOfInput) return false;
    this.file.seek(this.file.position - 1);
    return true;
  }

  override writeCode(code: number): void {
    if (!this.writesCharacters) throw this.isNot("a character output");
    if (code < this.plainLimit) this.file.writeOctet(code);
    else this.encode(code);
    this.column = code === newline ? 0 : (this.column ?? 0) + 1;
  }

  override writeText(text: string): void {
    const count = this.writesCharacters ? this.file.writePlainText(text, this.plainLimit) : 0;
    if (count > 0 && count === text.length) this.column = columnAfter(this.column ?? 0, text);
    else {
      this.column = columnAfter(this.column ?? 0, text.slice(0, count));
      const codes = codesOfText(text.slice(count));
      this.writeCodes(codes, 0, codes.length);
    }
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    if (!this.writesCharacters) throw this.isNot("a character output");
    for (let index = start; index < end; ) {
      index = this.file.writePlain(codes, index, end, this.plainLimit);
      if (index < end) this.encode(codes[index++]);
    }
    let lineStart = end;
    while (lineStart > start && codes[lineStart - 1] !== newline) lineStart--;
    this.column = (lineStart === start ? (this.column ?? 0) : 0) + end - lineStart;
  }

  override writeByte(byte: Integer): void {
    const { isOutput, elements } = this.options;
    if (isOutput && elements.bytes !== undefined) elements.bytes.write(byte, this.file);
    else super.writeByte(byte);
  }

  override readSequence(sequence: Value, start: number, end: number): number | undefined {
    const octets = this.isInput ? this.octetsOf(sequence) : undefined;
    return octets && this.file.readOctets(octets, start, end);
  }

  override writeSequence(sequence: Value, start: number, end: number): boolean {
    const octets = this.isOutput ? this.octetsOf(sequence) : undefined;
    if (octets !== undefined) this.file.writeOctets(octets, start, end);
    return octets !== undefined;
  }

  override finishOutput(): void {
    this.file.flush();
  }

  override position(): number {
    return Math.floor(this.file.position / this.unit);
  }

  override setPosition(position: number | "end"): boolean {
    const target = position === "end" ? this.file.size() : position * this.unit;
    if (!Number.isSafeInteger(target)) return false;
    this.file.flush();
    this.file.appending = false;
    this.file.seek(target);
    return true;
  }

  override fileLength(): number {
    return Math.floor(this.file.size() / this.unit);
  }

  override encodedLength(codes: Codes): number | undefined {
    const { encoding, replacement } = this.options.format;
    let length = 0;
    for (const code of codes) {
      const width = encoding.width(code) ?? (replacement === undefined ? undefined : encoding.width(replacement));
      if (width === undefined) return undefined;
      length += width;
    }
    return length;
  }

  get replacesFile(): boolean {
    return this.outcome?.replaces ?? false;
  }

  /** Makes the file hold all that has been written, and leaves the stream open. */
  save(): void {
    this.file.flush();
    this.outcome?.commit();
  }

  override close(abort: boolean): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.unfinished.delete(this);
    let saved = false;
    try {
      // Where nothing can be undone, as after appending, even an abort keeps what was written.
      if (!abort || this.outcome === undefined) this.save();
      saved = !abort;
    } finally {
      this.file.close();
      if (!saved) this.outcome?.abandon();
    }
  }

  /** The storage of a vector whose elements are just as the file holds them. */
  private octetsOf(sequence: Value): Uint8Array | undefined {
    const { bytes } = this.options.elements;
    if (!(bytes?.octets === 1 && !bytes.signed && sequence instanceof IntegerVector)) return undefined;
    return sequence.elementType === octetElements && sequence.integers instanceof Uint8Array
      ? sequence.integers
      : undefined;
  }

  private decode(first: number): number {
    const { encoding, replacement } = this.options.format;
    const start = this.file.position - 1;
    const code = encoding.decode(first, this.file) ?? replacement;
    this.lastWidth = this.file.position - start;
    if (code !== undefined) return code;
    throw errorOf("stream-error", {
      stream: this,
    })`The octets at position ${start} of ${this.pathname} are not a character in ${this.externalFormat}.`;
  }

  private encode(code: number): void {
    const { encoding, replacement } = this.options.format;
    const encodable = encoding.width(code) === undefined ? replacement : code;
    if (encodable === undefined) {
      throw errorOf("stream-error", {
        stream: this,
      })`${Character.of(code)} cannot be written to ${this.pathname} in ${this.externalFormat}.`;
    }
    if (encodable < this.plainLimit) this.file.writeOctet(encodable);
    else encoding.encode(encodable, this.file);
  }
}
