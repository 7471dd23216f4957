import { expectContents, expectLispOptions, expectOptions, millisecondsOf } from "@situ-lisp/api/internal";
import { Connection } from "./connection.ts";
import type { CallOptions, LispWorker, LispWorkerOptions, WorkerLimits } from "./types.ts";

function expectLimits(limits: WorkerLimits = {}): void {
  const { milliseconds, megabytes } = expectOptions(limits, ["milliseconds", "megabytes"]);
  millisecondsOf({ milliseconds });
  if (megabytes !== undefined && !(Number.isFinite(megabytes) && megabytes > 0))
    throw new RangeError("limits.megabytes must be a number above 0.");
}

function expectCallOptions(options: CallOptions): CallOptions {
  const { signal } = expectOptions(options, ["name", "signal"]);
  if (signal === undefined || typeof signal?.throwIfAborted === "function") return options;
  throw new TypeError("The signal must be an AbortSignal.");
}

function bytesOf(result: unknown): Uint8Array | undefined {
  return result instanceof Uint8Array ? result : undefined;
}

/**
 * Makes a Lisp image in a thread of its own, where Lisp can wait for promises. An idle worker does not keep a Node
 * process alive. In a browser, the page must be cross-origin isolated.
 *
 * @example
 * const lisp = createLispWorker({ limits: { megabytes: 256 } });
 * await lisp.define("price", async (item) => (await store.find(item)).price);
 * await lisp.evaluate(`(reduce #'+ (mapcar #'price '("tea" "milk")))`, { signal: AbortSignal.timeout(1000) });
 * await lisp.close();
 */
export function createLispWorker(options: LispWorkerOptions = {}): LispWorker {
  expectLimits(expectLispOptions(options).limits);
  if (!["common-lisp", "emacs-lisp", undefined].includes(options.dialect?.name))
    throw new TypeError("A worker's dialect must be one of Situ's own, since no other can be sent to its thread.");
  const connection = new Connection(options);
  const withSource = async (method: string, source: unknown, given: CallOptions = {}): Promise<unknown> => {
    const { name, signal } = expectCallOptions(given);
    return connection.call(method, [source, { name }], "data", signal);
  };
  return {
    evaluate: (text, given) => withSource("evaluate", text, given),
    async call(callee, ...args): Promise<unknown> {
      const { name, signal } =
        typeof callee === "object" && callee !== null ? expectCallOptions(callee) : { name: callee, signal: undefined };
      return connection.call("call", [name, ...args], "arrays", signal);
    },
    define: async (name, implementation, given) =>
      void (await connection.call("define", [name, implementation, given], "data")),
    compile: async (text, given) => bytesOf(await withSource("compile", text, given)) ?? new Uint8Array(),
    load: async (contents, given) => void (await withSource("load", expectContents(contents), given)),
    copy: (data) => connection.call("copy", [data], "data"),
    readFile: async (path) => bytesOf(await connection.call("readFile", [path], "nothing")),
    writeFile: async (path, contents) =>
      void (await connection.call("writeFile", [path, expectContents(contents)], "data")),
    close: () => connection.end(new Error("The Lisp worker has been closed.")),
  };
}
