// What an application sees of an image in a worker. Everything here is public, and stays compatible.
import type { DefineOptions, Limits, LispOptions, SourceOptions } from "@situ-lisp/api";

/** Bounds on what Lisp code in a worker may use. The time includes that of waiting for promises. */
export interface WorkerLimits extends Limits {
  /** The memory that Lisp's data may take. Past it, the worker ends with a `MemoryLimitError`. Only on Node. */
  readonly megabytes?: number | undefined;
}

/** The options of `createLisp`, with a few more possibilities. */
export interface LispWorkerOptions extends Omit<LispOptions, "input" | "limits"> {
  /** The standard input: all of it, or a function that gives or promises the next piece, and nothing at the end. */
  readonly input?: LispOptions["input"] | (() => PromiseLike<string | null | undefined>);
  readonly limits?: WorkerLimits | undefined;
}

/** The options of one call into a worker. */
export interface CallOptions extends SourceOptions {
  /** Rejects the call with the signal's reason, and unwinds it. The image stays usable. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * A Lisp image in a thread of its own. It has the methods of `Lisp`, which give promises, and so do a Lisp function and
 * a handle's `copy`. If a host function returns a promise, Lisp waits for it. Calls run one at a time, in their order.
 */
export interface LispWorker {
  evaluate(text: string, options?: CallOptions): Promise<unknown>;
  /** To give a signal, pass `{ name, signal }` in place of the name. */
  call(name: string | (CallOptions & { readonly name: string }), ...args: unknown[]): Promise<unknown>;
  define(name: string, implementation: (...args: never[]) => unknown, options?: DefineOptions): Promise<void>;
  compile(text: string, options?: CallOptions): Promise<Uint8Array>;
  load(contents: string | Uint8Array, options?: CallOptions): Promise<void>;
  copy(data: unknown): Promise<unknown>;
  readFile(path: string): Promise<Uint8Array | undefined>;
  writeFile(path: string, contents: string | Uint8Array): Promise<void>;
  /** Ends the thread at once, without cleanups. Every call that is pending, and every later one, is rejected. */
  close(): Promise<void>;
}

/** Lisp's data has filled its worker's memory. The worker has ended, and the image is lost. */
export class MemoryLimitError extends Error {
  override readonly name: string = "MemoryLimitError";

  /** @internal */
  constructor(
    /** The limit, if one was given. */
    readonly megabytes: number | undefined,
  ) {
    super(`Lisp has run out of memory${megabytes === undefined ? "" : `, at its limit of ${megabytes} MB`}.`);
  }
}
