import type { Value } from "@situ-lisp/reader";
import { type Codes, copyCodes, endOfInput } from "@situ-lisp/reader/internal";
import type { FileHandle } from "@situ-lisp/runtime/internal";
import { attemptOnFile } from "../files/file-errors.ts";

const capacity = 1 << 15;
/** So many octets are kept when the buffer is refilled, so that a character can be unread even from a pipe. */
const lookBehind = 4;

/** An open file, read and written through one buffer, which is a window on it. */
export class BufferedFile {
  /** Whether what is written goes to the end of the file, even if another writer has moved that. */
  appending = false;
  /** The stream that its errors are said to be of. */
  stream: Value | undefined = undefined;
  private readonly buffer = new Uint8Array(capacity);
  /** The position in the file of the buffer's first octet. */
  private origin = 0;
  private index = 0;
  /** The octets before `limit` are valid, and of them those from `unwritten` on have yet to be written. */
  private limit = 0;
  private unwritten = capacity;

  constructor(
    private readonly handle: FileHandle,
    private readonly pathname: Value,
  ) {}

  get position(): number {
    return this.origin + this.index;
  }

  size(): number {
    this.flush();
    return this.attempt("examine", () => this.handle.size());
  }

  seek(position: number): void {
    if (position >= this.origin && position <= this.origin + this.limit) this.index = position - this.origin;
    else this.restartAt(position);
  }

  /** The next octet, or `endOfInput`. */
  readOctet(): number {
    return this.index < this.limit || this.refill() ? this.buffer[this.index++] : endOfInput;
  }

  /** Returns the index after the last octet read. */
  readOctets(target: Uint8Array, start: number, end: number): number {
    let filled = start;
    while (filled < end && (this.index < this.limit || this.refill())) {
      const count = Math.min(end - filled, this.limit - this.index);
      target.set(this.buffer.subarray(this.index, this.index + count), filled);
      this.index += count;
      filled += count;
    }
    return filled;
  }

  /** Reads buffered octets into `codes` for as long as they are below `bound`. Returns the index after the last. */
  readPlain(codes: number[], start: number, end: number, bound: number): number {
    const { buffer } = this;
    const stop = Math.min(this.limit, this.index + end - start);
    let from = this.index;
    let to = start;
    while (from < stop && buffer[from] < bound) codes[to++] = buffer[from++];
    this.index = from;
    return to;
  }

  /** Reads up to and over a terminator, if that is in the buffer and all the octets before it are below `bound`. */
  readPlainUntil(terminator: number, bound: number): Codes | undefined {
    const { buffer, index: start, limit } = this;
    for (let index = start; index < limit && buffer[index] < bound; index++) {
      if (buffer[index] !== terminator) continue;
      this.index = index + 1;
      return copyCodes(buffer, start, index);
    }
    return undefined;
  }

  /** Writes codes as octets for as long as they are below `bound` and fit. Returns the index after the last. */
  writePlain(codes: Codes, start: number, end: number, bound: number): number {
    this.prepareToWrite();
    const { buffer } = this;
    const stop = Math.min(end, start + capacity - this.index);
    let from = start;
    let to = this.index;
    while (from < stop && codes[from] < bound) buffer[to++] = codes[from++];
    this.index = to;
    if (to > this.limit) this.limit = to;
    return from;
  }

  /** Like `writePlain`, for the code units of a text from its start. */
  writePlainText(text: string, bound: number): number {
    this.prepareToWrite();
    const { buffer, index: start } = this;
    const most = Math.min(text.length, capacity - start);
    let count = 0;
    for (; count < most; count++) {
      const unit = text.charCodeAt(count);
      if (unit >= bound) break;
      buffer[start + count] = unit;
    }
    this.index += count;
    if (this.index > this.limit) this.limit = this.index;
    return count;
  }

  writeOctet(octet: number): void {
    this.prepareToWrite();
    this.buffer[this.index++] = octet;
    if (this.index > this.limit) this.limit = this.index;
  }

  writeOctets(source: Uint8Array, start: number, end: number): void {
    for (let done = start; done < end; ) {
      this.prepareToWrite();
      const count = Math.min(end - done, capacity - this.index);
      this.buffer.set(source.subarray(done, done + count), this.index);
      this.index += count;
      this.limit = Math.max(this.limit, this.index);
      done += count;
    }
  }

  flush(): void {
    if (this.unwritten >= this.limit) return;
    this.attempt("write to", () => {
      if (this.appending) this.origin = this.handle.size() - this.unwritten;
      this.handle.write(this.buffer.subarray(this.unwritten, this.limit), this.origin + this.unwritten);
    });
    this.unwritten = capacity;
  }

  /** Drops what has not been flushed. */
  close(): void {
    this.attempt("close", () => this.handle.close());
  }

  private attempt<Result>(action: string, operation: () => Result): Result {
    return attemptOnFile(action, this.pathname, operation, this.stream);
  }

  private prepareToWrite(): void {
    if (this.index === capacity) {
      this.flush();
      this.restartAt(this.position);
    }
    if (this.index < this.unwritten) this.unwritten = this.index;
  }

  private restartAt(position: number): void {
    this.flush();
    this.origin = position;
    this.index = 0;
    this.limit = 0;
  }

  private refill(): boolean {
    this.flush();
    const kept = Math.min(lookBehind, this.limit);
    this.buffer.copyWithin(0, this.limit - kept, this.limit);
    this.origin += this.limit - kept;
    this.index = kept;
    this.limit = kept;
    this.limit += this.attempt("read", () => this.handle.read(this.buffer.subarray(kept), this.position));
    return this.limit > kept;
  }
}
