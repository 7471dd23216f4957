// What both threads need. The worker's script must not import threads.ts, or a bundler would find it inside itself.
import type { LispOptions } from "@situ-lisp/api";
import type { Mailbox } from "./bridge/mailbox.ts";
import type { Output } from "./bridge/protocol.ts";

/** The first message that a thread gets. */
export interface Setup {
  readonly mailbox: Mailbox;
  readonly alarm: Int32Array;
  readonly megabytes: number | undefined;
  /** The options that are data. */
  readonly options: Pick<LispOptions, "files" | "environment" | "limits" | "tier" | "javascript">;
  /** The streams that the application listens to. */
  readonly streams: readonly Output["stream"][];
}

export function isNode(): boolean {
  return typeof process === "object" && typeof process.getBuiltinModule === "function";
}
