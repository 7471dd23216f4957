// What Lisp's thread sends to the main thread when a program requires the module JS.
import type { MessagePort } from "node:worker_threads";
import type { Mailbox } from "@situ-lisp/worker/internal";

export interface JavaScriptLink {
  readonly mailbox: Mailbox;
  readonly port: MessagePort;
}

export function isJavaScriptLink(message: unknown): message is JavaScriptLink {
  return typeof message === "object" && message !== null && "mailbox" in message;
}
