// The bridge between Lisp's thread and the application's.
//
// Lisp runs on the JavaScript stack and cannot be suspended, so Lisp that must wait blocks its thread. The other thread
// holds the JavaScript objects, and awaits the promises. The two take turns, and each message hands the turn over:
//
// - A call asks the other side to perform an operation. That side may make calls of its own before it answers, so the
//   open calls form one stack, on which the two sides alternate.
// - An answer closes the topmost call.
//
// A side that blocks while it waits cannot receive messages, and gets its next one through a mailbox in shared memory.
// That is Lisp's side whenever it has a call open, and the application's side while JavaScript that Lisp has called
// needs the value of a Lisp callback at once.
//
// This file has the messages. parcels.ts and references.ts turn values into them.

/** Only Lisp's side calls a stand-in for "host", and only the application's side one for "function" or "callback". */
export type Description =
  { readonly kind: "object" | "host" | "function" | "callback" } | { readonly kind: "handle"; readonly text: string };

/** Without a description, the receiver is the owner. */
export interface Reference {
  readonly id: number;
  readonly description?: Description;
}

/** What JSON can hold stands for itself. The numbers are indexes into a parcel's containers and references. */
export type Item =
  | null
  | boolean
  | number
  | string
  | readonly ["undefined"]
  | readonly ["number" | "bigint", string]
  | readonly ["container" | "reference", number];

/** The items of an object or a map are its keys and values in turn. Bytes are in Base64. */
export type Container =
  | { readonly kind: "array" | "object" | "map"; readonly items: Item[] }
  | { readonly kind: "bytes"; readonly text: string };

/** Values that are ready to cross. The containers are flat, which keeps sharing and cycles, and needs no stack. */
export interface Parcel<Held> {
  readonly items: readonly Item[];
  readonly containers: readonly Container[];
  readonly references: readonly Held[];
}

export type Header =
  /** The values are the arguments. With `milliseconds`, Lisp will not wait for longer. */
  | { readonly kind: "call"; readonly operation: string; readonly milliseconds?: number | undefined }
  | { readonly kind: "returned" }
  /** The values are what was thrown, and what the receiver needs to know of it. `isFinal`: Lisp is leaving for good. */
  | { readonly kind: "threw"; readonly isFinal?: boolean }
  /** In place of an answer: Lisp is to stop waiting, and to unwind. */
  | { readonly kind: "interrupted" }
  /** Lisp's last word. */
  | { readonly kind: "heap is full" };

export interface Message {
  readonly header: Header;
  readonly parcel: Parcel<Reference>;
  /** The receiver's objects for which the sender no longer has a stand-in. */
  readonly released: readonly number[];
  /** Whether the application's side blocks until it has the turn again. */
  readonly isBlocking: boolean;
}

/** Posted out of turn, so that writing does not make Lisp wait. */
export interface Output {
  readonly stream: "output" | "errorOutput";
  readonly text: string;
}

/** The values of an image's alarm. Any that is above 0 asks Lisp to unwind. */
export const alarms = { checkHeap: -1, none: 0, abort: 1, insist: 2 } as const;
