// Starting a thread, on Node and in a browser. Node's modules are asked for by name, so that no bundler sees them.
import type { ApplicationThread } from "./bridge/application-side.ts";
import type { Output } from "./bridge/protocol.ts";
import { isNode, type Setup } from "./setup.ts";

export interface Thread {
  post(message: Setup | string): void;
  keepProcessAlive(isKept: boolean): void;
  readonly context: ApplicationThread["context"];
  terminate(): Promise<unknown>;
}

export interface ThreadEvents {
  message(message: string | Output): void;
  failure(cause: unknown): void;
  fullHeap(): void;
}

interface WebWorker {
  onmessage: (event: { readonly data: string | Output }) => void;
  onerror: (event: { readonly message?: string; preventDefault(): void }) => void;
  postMessage(message: unknown): void;
  terminate(): void;
}

declare const Worker: new (url: URL, options: { readonly type: "module" }) => WebWorker;

/** V8 aborts the whole process if one large object passes its limit, so that limit lies beyond Lisp's by a few of them. */
const spareMegabytes = 2048;
const usualMegabytes = 4000;

function startNodeThread(isEmacsLisp: boolean, megabytes: number | undefined, events: ThreadEvents): Thread {
  const { Worker: NodeWorker } = process.getBuiltinModule("node:worker_threads");
  const { AsyncLocalStorage } = process.getBuiltinModule("node:async_hooks");
  const [script, here] = [isEmacsLisp ? "situ-thread-emacs-lisp.js" : "situ-thread.js", import.meta.url];
  const worker = new NodeWorker(new URL(script, here), {
    // The application's flags are not for this script, and some, such as --input-type, would stop it.
    execArgv: [],
    resourceLimits: {
      stackSizeMb: 128,
      maxYoungGenerationSizeMb: Math.max(12, Math.min(192, (megabytes ?? Infinity) / 4)),
      maxOldGenerationSizeMb: (megabytes ?? usualMegabytes) + spareMegabytes,
    },
  });
  worker.on("message", events.message);
  worker.on("error", (error: Error) =>
    "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY" ? events.fullHeap() : events.failure(error),
  );
  const context = new AsyncLocalStorage<never>();
  return {
    post: (message) => worker.postMessage(message),
    keepProcessAlive: (isKept) => (isKept ? worker.ref() : worker.unref()),
    context,
    terminate(): Promise<unknown> {
      context.disable();
      return worker.terminate();
    },
  };
}

function startWebThread(isEmacsLisp: boolean, events: ThreadEvents): Thread {
  // Bundlers know a worker's script by exactly this form.
  const worker = isEmacsLisp
    ? new Worker(new URL("./situ-thread-emacs-lisp.js", import.meta.url), { type: "module" })
    : new Worker(new URL("./situ-thread.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => events.message(data);
  worker.onerror = (event): void => {
    event.preventDefault();
    events.failure(
      event.message ??
        "its script situ-thread.js is missing, or is not served with the page's Cross-Origin-Embedder-Policy.",
    );
  };
  return {
    post: (message) => worker.postMessage(message),
    keepProcessAlive: () => undefined,
    context: undefined,
    terminate: async () => worker.terminate(),
  };
}

export function startThread(isEmacsLisp: boolean, megabytes: number | undefined, events: ThreadEvents): Thread {
  if (isNode()) return startNodeThread(isEmacsLisp, megabytes, events);
  if (megabytes !== undefined)
    throw new TypeError("limits.megabytes needs Node. A browser cannot limit a worker's memory.");
  if (typeof SharedArrayBuffer === "undefined" || Reflect.get(globalThis, "crossOriginIsolated") === false)
    throw new Error(
      "createLispWorker needs shared memory, which a page has only if it is cross-origin isolated. Serve it over HTTPS or " +
        "from localhost, with the headers Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp.",
    );
  return startWebThread(isEmacsLisp, events);
}
