// The three standard descriptors. Lisp runs without returning to the event loop, so everything here is synchronous.
import { fstatSync, readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import { type StandardStream, StreamFailure } from "@situ-lisp/runtime/internal";
import { closedPipeStatus } from "../supervision/link.ts";
import { awaitInput, heedAlarm, mainThread, Termination } from "../supervision/supervised.ts";
import { describeSystemError, errorCode } from "./system-errors.ts";

/** For so long after a pipe has closed, what is written to it is dropped, so that a cleanup that prints goes on. */
const cleanupMilliseconds = 1000;

/** Repeats an operation for as long as a descriptor that does not block is not ready. */
function whenReady(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (thrown: unknown) {
      if (errorCode(thrown) !== "EAGAIN" && errorCode(thrown) !== "EINTR") throw thrown;
      heedAlarm();
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function failure(stream: StandardStream, thrown: unknown): unknown {
  return errorCode(thrown) === undefined ? thrown : new StreamFailure(stream, describeSystemError(thrown));
}

export class StandardIo {
  /** When it was found that nobody listens any more, as after `| head`. */
  pipeClosedAt: number | undefined = undefined;
  private inputMayBlock: boolean | undefined = undefined;
  private readonly decoder = new TextDecoder();

  write(stream: "output" | "error output", text: string): void {
    const [descriptor, bytes] = [stream === "output" ? 1 : 2, Buffer.from(text)];
    try {
      for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
    } catch (thrown: unknown) {
      if (!["EPIPE", "ECONNRESET", "EOF"].includes(errorCode(thrown) ?? "")) throw failure(stream, thrown);
      if (this.pipeClosedAt !== undefined && performance.now() - this.pipeClosedAt < cleanupMilliseconds) return;
      this.pipeClosedAt = performance.now();
      throw new Termination(closedPipeStatus);
    }
  }

  /** Nothing at the end. A sequence that the end cuts short is a replacement character, as any other invalid one. */
  read(): string | undefined {
    try {
      const bytes = this.readBytes();
      return bytes.length > 0 ? this.decoder.decode(bytes, { stream: true }) : this.decoder.decode() || undefined;
    } catch (thrown: unknown) {
      throw failure("input", thrown);
    }
  }

  private readBytes(): Uint8Array {
    if (this.inputMayBlock === undefined) {
      const status = fstatSync(0);
      this.inputMayBlock = status.isFIFO() || status.isSocket() || (status.isCharacterDevice() && isatty(0));
    }
    const awaited = this.inputMayBlock && !mainThread.isBlocked() ? awaitInput() : undefined;
    if (awaited !== undefined) return awaited;
    // What the main thread could not read is read here, which gives the data or the system's own error.
    this.inputMayBlock &&= mainThread.isBlocked();
    const buffer = new Uint8Array(1 << 16);
    const count = whenReady(() => readSync(0, buffer));
    return buffer.subarray(0, count);
  }
}
