// The language server on Node: the standard streams, the files, and workers that are processes of this command.
// A thread would not do for a worker, since V8 ends the whole process when one large object fills a thread's heap.
import { spawn } from "node:child_process";
import { join, parse } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Platform, serve, type WorkerEvents, type WorkerProcess } from "@situ-lisp/language-server";
import { createConnection } from "vscode-languageserver/node.js";
import { nodeFileSystem } from "../host/node-file-system.ts";
import { pathStyle } from "../host/paths.ts";

const longestLastWords = 4000;
/** A worker lives long beside an editor, and would let the command's usual young generation grow to eight times this. */
const youngMegabytes = 16;

function startWorker(heapMegabytes: number, events: WorkerEvents): WorkerProcess {
  const limits = [`--max-old-space-size=${heapMegabytes}`, `--max-semi-space-size=${youngMegabytes}`];
  const options = [...limits, join(__dirname, "situ.cjs"), "lsp", "--worker"];
  // In a project's own folder, ASDF would find that project's systems for every other.
  const child = spawn(process.execPath, options, { cwd: parse(__dirname).root, windowsHide: true });
  let lastWords = "";
  const kill = (): void => void child.kill("SIGKILL");
  process.on("exit", kill);
  createInterface({ input: child.stdout }).on("line", events.line);
  child.stderr.on("data", (data: Buffer): void => {
    lastWords = (lastWords + data).slice(-longestLastWords);
  });
  // Its end is told by "close".
  child.stdin.on("error", () => undefined);
  child.on("error", ({ message }: Error) => events.exit(message));
  child.on("close", (): void => {
    process.off("exit", kill);
    events.exit(lastWords);
  });
  return { send: (line: string) => void child.stdin.write(`${line}\n`), kill };
}

export function serveEditor(heapMegabytes: number): void {
  const platform: Platform = {
    files: nodeFileSystem,
    pathOf: (uri) => (/^file:\/\/(\/|localhost\/)/i.test(uri) ? pathStyle().fromNative(fileURLToPath(uri)) : undefined),
    uriOf: (path) => pathToFileURL(pathStyle().toNative(path)).href,
    startWorker: (events) => startWorker(heapMegabytes, events),
  };
  serve(createConnection(process.stdin, process.stdout), platform);
}
