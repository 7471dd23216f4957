// What a subprocess has written and Lisp has yet to read.
import { execFileSync } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";

/** A program that is so many octets ahead of Lisp is made to wait. */
const longestBacklog = 1 << 24;

export interface Pipe {
  readonly reader: Readable;
  readonly writer: number;
}

/** Node's own pipes are sockets, to which `> /dev/stdout` fails on Linux. Nothing where a real one cannot be made. */
export function makePipes(count: number): Pipe[] | undefined {
  if (process.platform === "win32" || count === 0) return undefined;
  let folder: string | undefined;
  const opened: number[] = [];
  try {
    folder = mkdtempSync(join(tmpdir(), "situ-pipe-"));
    const names = Array.from({ length: count }, (_, index: number) => `${folder}/${index}`);
    execFileSync("mkfifo", names, { stdio: "ignore" });
    for (const name of names)
      for (const flags of [constants.O_RDONLY | constants.O_NONBLOCK, constants.O_WRONLY])
        opened.push(openSync(name, flags));
    return names.map((_, index: number) => ({
      reader: new Socket({ fd: opened[2 * index], readable: true, writable: false }),
      writer: opened[2 * index + 1],
    }));
  } catch {
    for (const descriptor of opened) closeSync(descriptor);
    return undefined;
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  }
}

export class Output {
  /** The process's other output. While Lisp waits for one, the other has no limit, so neither waits for ever. */
  sibling: Output | undefined = undefined;
  private chunks: Buffer[] = [];
  private backlog = 0;
  private open: number;
  private onChange: (() => void) | undefined = undefined;

  constructor(private readonly sources: readonly Readable[]) {
    this.open = sources.length;
    for (const source of sources) {
      source.on("data", (chunk: Buffer) => this.receive(chunk));
      // A close follows.
      source.on("error", () => undefined);
      source.on("close", (): void => {
        this.open--;
        this.onChange?.();
      });
    }
  }

  get isReady(): boolean {
    return this.backlog > 0 || this.open === 0;
  }

  /** `isWanted` is false once Lisp has given up waiting, and the octets must stay for its next request. */
  async read(limit: number, isWanted: () => boolean): Promise<Uint8Array> {
    while (!this.isReady) {
      this.sibling?.resume();
      await new Promise<void>((resolve) => (this.onChange = resolve));
    }
    this.onChange = undefined;
    const [first] = this.chunks;
    if (first === undefined || !isWanted()) return new Uint8Array();
    if (first.length > limit) this.chunks[0] = first.subarray(limit);
    else this.chunks.shift();
    this.backlog -= Math.min(first.length, limit);
    if (this.backlog < longestBacklog) this.resume();
    return new Uint8Array(first.subarray(0, limit));
  }

  /** From now on another process reads it, and Lisp finds it at its end. */
  handOver(target: Writable): void {
    for (const chunk of this.chunks.splice(0)) target.write(chunk);
    let unfinished = this.open;
    if (unfinished === 0) target.end();
    for (const source of this.sources) {
      source.removeAllListeners("data").removeAllListeners("close");
      source.pipe(target, { end: false });
      source.on("close", () => --unfinished === 0 && target.end());
      target.on("close", () => source.destroy());
    }
    this.backlog = 0;
    this.open = 0;
  }

  close(): void {
    if (this.open > 0) for (const source of this.sources) source.destroy();
  }

  private resume(): void {
    if (this.open > 0) for (const source of this.sources) source.resume();
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.backlog += chunk.length;
    if (this.backlog >= longestBacklog && this.sibling?.onChange === undefined)
      for (const source of this.sources) source.pause();
    this.onChange?.();
  }
}
