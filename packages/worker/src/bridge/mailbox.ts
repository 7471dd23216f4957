/// <reference lib="es2024.sharedmemory" />
// One message at a time in shared memory, for a thread that blocks. Only the side whose turn it is writes.

export interface Mailbox {
  /** For each side: the length of the message that waits for it, or 0. */
  readonly lengths: Int32Array;
  readonly contents: SharedArrayBuffer;
}

export const sides = { lisp: 0, application: 1 } as const;
type Side = (typeof sides)[keyof typeof sides];

/** No engine has longer strings. Only the addresses are reserved. */
const largestMessage = 2 ** 29;
const millisecondsPerTick = 50;

export function makeMailbox(): Mailbox {
  return {
    lengths: new Int32Array(new SharedArrayBuffer(8)),
    contents: new SharedArrayBuffer(1 << 12, { maxByteLength: largestMessage }),
  };
}

const [encoder, decoder] = [/* @__PURE__ */ new TextEncoder(), /* @__PURE__ */ new TextDecoder()];

export function put({ lengths, contents }: Mailbox, receiver: Side, text: string): void {
  const bytes = encoder.encode(text);
  if (bytes.length > contents.byteLength) contents.grow(bytes.length);
  new Uint8Array(contents, 0, bytes.length).set(bytes);
  Atomics.store(lengths, receiver, bytes.length);
  Atomics.notify(lengths, receiver);
}

/** Blocks until there is a message, and calls `tick` now and then meanwhile. A web page may not block, and spins. */
export function take({ lengths, contents }: Mailbox, receiver: Side, tick?: () => void): string {
  const canBlock = !("document" in globalThis);
  while (Atomics.load(lengths, receiver) === 0)
    if (canBlock && Atomics.wait(lengths, receiver, 0, tick ? millisecondsPerTick : Infinity) === "timed-out") tick?.();
  // Browsers decode no shared memory, hence the copy.
  return decoder.decode(new Uint8Array(new Uint8Array(contents, 0, Atomics.exchange(lengths, receiver, 0))));
}
