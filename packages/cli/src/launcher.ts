// The command's first file. Lisp needs a deeper stack and a larger young generation than Node's main thread has, and
// a worker is the one way to get them without starting a second process.

import { writeSync } from "node:fs";
import { join } from "node:path";
import { isMainThread, SHARE_ENV, Worker } from "node:worker_threads";
import { runMainBundle, sendMainBundle } from "./bundles.ts";
import { engineTuner, isWork } from "./engine.ts";
import { isJavaScriptLink } from "./javascript/link.ts";
import { isEditorLink } from "./lsp/link.ts";
import { isProcessLink } from "./processes/link.ts";
import { heapExhaustedMessage, inputRequest } from "./supervision/link.ts";
import { Supervisor } from "./supervision/supervisor.ts";

function startWorker(): void {
  const supervisor = new Supervisor();
  const tuneEngine = engineTuner();
  const worker = new Worker(__filename, {
    argv: process.argv.slice(2),
    // The worker writes to the file descriptors itself, so nothing is to be piped.
    stdout: true,
    stderr: true,
    env: SHARE_ENV,
    workerData: supervisor.shared,
    trackUnmanagedFds: false,
    resourceLimits: {
      // Enough for 50,000 calls of any kind on the interpreter. Each collection scans the stack, so more would make an
      // endless recursion slow to end.
      stackSizeMb: 128,
      // V8 grows it this far only while much survives, and copies what survives there twice.
      maxYoungGenerationSizeMb: 384,
      // Lisp may use two thirds of the whole: see `usableHeap`.
      maxOldGenerationSizeMb: 6000,
    },
  });

  worker.on("error", (error: Error): void => {
    const outOfMemory = "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
    const detail = process.env.SITU_DEBUG === undefined ? error.message : error.stack;
    writeSync(2, outOfMemory ? heapExhaustedMessage : `situ: internal error: ${detail}\n`);
  });
  worker.on("message", (message: unknown): void => {
    if (isWork(message)) tuneEngine(message);
    else if (message === inputRequest) supervisor.readInput();
    else if (isJavaScriptLink(message))
      require(join(__dirname, "javascript.cjs")).serveJavaScript(message, worker, supervisor);
    else if (isEditorLink(message)) require(join(__dirname, "lsp.cjs")).serveEditor(message.heapMegabytes);
    else if (isProcessLink(message)) require(join(__dirname, "processes.cjs")).serveProcesses(message);
    else {
      // The REPL sends a link, since the terminal and its signals can be served from this thread alone.
      require(join(__dirname, "terminal.cjs")).serveTerminal(message);
      supervisor.release("SIGINT");
      process.on("SIGINT", () => supervisor.interruptWait());
    }
  });
  worker.on("exit", (status: number): void => process.exit(supervisor.status ?? status));
  sendMainBundle(worker);
  supervisor.start();
}

if (isMainThread) startWorker();
else runMainBundle();
