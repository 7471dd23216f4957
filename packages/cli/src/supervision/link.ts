// What Lisp's thread shares with the main thread, which alone gets signals and can wait for several things at once.

export interface Supervision {
  /** Shared, and indexed by `word`. */
  readonly words: Int32Array;
  /** Shared: the latest piece of the standard input. */
  readonly input: Uint8Array;
}

export const word = {
  /** An image's alarm: the number of a signal, or `heapHasGrown`. */
  alarm: 0,
  /** Set once an image heeds the alarm. Until then there is nothing to unwind. */
  armed: 1,
  /** Counts the alarms and the answers. Lisp's thread sleeps on it. */
  events: 2,
  /** The answer to `inputRequest`: a number of octets, which is 0 at the end, or `failed`. */
  answer: 3,
  /** Set while a program has a timer. The alarm is then rung at each reading of the memory. */
  ticking: 4,
} as const;

export const heapHasGrown = -1;
export const failed = -1;
export const noAnswerYet = -2;

/** The message that asks for the next piece of the standard input. */
export const inputRequest = "input";

export const heapExhaustedMessage = "situ: error: the heap is exhausted.\n";

/** As a shell reports a process that a signal has ended. */
export function statusAfterSignal(signal: number): number {
  return 128 + signal;
}

export const closedPipeStatus: number = statusAfterSignal(13);

export function makeSupervision(): Supervision {
  return { words: new Int32Array(new SharedArrayBuffer(20)), input: new Uint8Array(new SharedArrayBuffer(1 << 16)) };
}

export function wake({ words }: Supervision): void {
  Atomics.add(words, word.events, 1);
  Atomics.notify(words, word.events);
}
