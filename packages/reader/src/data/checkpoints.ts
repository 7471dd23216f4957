// Lets whoever runs code on Lisp data hear from a walk along a list that may be circular, or a search that may take for
// ever. What is done about it, such as a time limit or an interrupt, is the watcher's affair. The watcher is kept
// outside any image. It is bound, like a special variable, for the extent of a call into Lisp.

/** Is told of large integers, since a single operation on them has no checkpoint inside it. */
export interface IntegerWatcher {
  foresee(bits: number): void;
  admit(value: bigint): void;
}

export interface Watcher {
  /** How much work remains until `poll` is due. A call, or a turn of a loop, is 1. */
  fuel: number;
  poll(): void;
  readonly integerLimit: IntegerWatcher | undefined;
}

const running: { watcher: Watcher | undefined } = { watcher: undefined };

export function watching<Result>(watcher: Watcher | undefined, body: () => Result): Result {
  const outer = running.watcher;
  running.watcher = watcher;
  try {
    return body();
  } finally {
    running.watcher = outer;
  }
}

/** What a step counts for when its cost is not known, so that few of them pass between polls. */
export const heavyStep = 16;

/** A place where work may be abandoned. A loop needs one unless it is a single pass over data that is known to end. */
export function checkpoint(cost: number = 1): void {
  const { watcher } = running;
  if (watcher === undefined) return;
  watcher.fuel -= cost;
  if (watcher.fuel < 0) watcher.poll();
}

/** For loops so tight that even looking for a watcher would show: only every 256th turn does. */
export function checkpointAt(turn: number): void {
  if ((turn & 255) === 255) checkpoint(256);
}

/** To be called before making an integer that can be far larger than what it is made from. */
export function foreseeInteger(bits: number): void {
  running.watcher?.integerLimit?.foresee(bits);
}

/** Every bignum that arithmetic makes passes here. */
export function admitBignum(value: bigint): bigint {
  running.watcher?.integerLimit?.admit(value);
  return value;
}
