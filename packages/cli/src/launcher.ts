// The command's first file. Lisp needs a deeper stack and a larger young generation than Node's main thread has, and
// a worker is the one way to get them without starting a second process.

import { writeSync } from "node:fs";
import { join } from "node:path";
import { isMainThread, Worker } from "node:worker_threads";
import { runMainBundle } from "./bundles.ts";

function startWorker(): void {
  const worker = new Worker(__filename, {
    argv: process.argv.slice(2),
    // The worker writes to the file descriptors itself, so nothing is to be piped.
    stdout: true,
    stderr: true,
    resourceLimits: {
      // Enough for 50,000 calls of any kind on the interpreter. Each collection scans the stack, so more would make an
      // endless recursion slow to end.
      stackSizeMb: 128,
      maxYoungGenerationSizeMb: 192,
      maxOldGenerationSizeMb: 4096,
    },
  });

  worker.on("error", (error: Error): void => {
    const outOfMemory = "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
    const detail = process.env.SITU_DEBUG === undefined ? error.message : error.stack;
    writeSync(2, outOfMemory ? "situ: error: the heap is exhausted.\n" : `situ: internal error: ${detail}\n`);
  });
  // Only the REPL sends a message: the terminal and its signals can be served from this thread alone.
  worker.once("message", (link: unknown): void => require(join(__dirname, "terminal.cjs")).serveTerminal(link));
  worker.on("exit", (status: number): void => process.exit(status));
}

if (isMainThread) startWorker();
else runMainBundle();
