// The main thread's part of the module JS, in a bundle of its own.
import { writeSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import { describeException } from "@situ-lisp/api/internal";
import { harmless } from "@situ-lisp/reader/internal";
import { ApplicationSide } from "@situ-lisp/worker/internal";
import { errorCode } from "../host/system-errors.ts";
import { closedPipeStatus } from "../supervision/link.ts";
import type { Supervisor } from "../supervision/supervisor.ts";
import type { JavaScriptLink } from "./link.ts";

/** Imports as a module at that path would. Node 20 has no public way to do so that prints no warning. */
function importFrom(path: string, specifier: string): Promise<unknown> {
  const module = new Module(path);
  Reflect.get(module, "_compile").call(module, "module.exports = (specifier) => import(specifier);", path);
  return module.exports(specifier);
}

async function importModule(specifier: unknown, importer: unknown): Promise<unknown> {
  const fromHere = (): Promise<unknown> => importFrom(join(process.cwd(), "situ"), String(specifier));
  if (typeof importer !== "string") return fromHere();
  return importFrom(importer, String(specifier)).catch((thrown: unknown) =>
    errorCode(thrown) === "ERR_MODULE_NOT_FOUND" ? fromHere() : Promise.reject(thrown),
  );
}

export function serveJavaScript({ mailbox, port }: JavaScriptLink, worker: Worker, supervisor: Supervisor): void {
  const bridge = new ApplicationSide(
    {
      mailbox,
      alarm: supervisor.shared.words,
      post: () => undefined,
      operations: { import: importModule },
      noteRunning: (isRunning) => (isRunning ? worker.ref() : worker.unref()),
      whileBlocked: () => supervisor.watchWhileBlocked(),
    },
    false,
  );
  port.on("message", (text: string) => bridge.receive(text));
  port.unref();
  supervisor.interruptWait = () => bridge.interrupt();
  process.on("beforeExit", () =>
    bridge.interrupt({ thrown: "The promise can never settle, since nothing is left to run." }),
  );
  // This includes rejections that nothing handles, such as that of a Lisp callback with an error.
  process.on("uncaughtException", (thrown: unknown): void => {
    if (errorCode(thrown) === "EPIPE") supervisor.stop(closedPipeStatus);
    else if (!bridge.interrupt({ thrown })) {
      writeSync(2, `situ: error: JavaScript has thrown outside any call: ${harmless(describeException(thrown))}\n`);
      supervisor.stop(1);
    }
  });
}
