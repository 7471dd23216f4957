// What passes between Lisp's thread, which never returns to its event loop, and the main thread, which has the terminal.
import type { MessagePort } from "node:worker_threads";

export interface Link {
  readonly port: MessagePort;
  /** Shared, and indexed by `flag`. */
  readonly flags: Int32Array;
}

export const flag = {
  /** How many messages the terminal has sent. Lisp's thread sleeps on it. */
  sent: 0,
  /** Set by Ctrl-C, and cleared when Lisp has seen it. */
  interrupt: 1,
} as const;

/** An entry of the REPL, or a line for the Lisp program, whose own prompt is already on the screen. */
export interface ReadRequest {
  readonly kind: "entry" | "line";
  readonly prompt: string;
}

export type ToTerminal =
  | { readonly kind: "start"; readonly dialect: string; readonly colour: boolean }
  | ReadRequest
  | { readonly kind: "completeness"; readonly complete: boolean }
  | { readonly kind: "completions"; readonly names: readonly string[] };

export type Reply = { readonly kind: "text"; readonly text: string } | { readonly kind: "end" | "interrupted" };

/** While an entry is edited, the editor has questions that only the image can answer. */
export type FromTerminal =
  | Reply
  | { readonly kind: "is-complete"; readonly text: string }
  | { readonly kind: "complete"; readonly token: string };
