// Non-local exits. One is handed back from caller to caller where it can be (see tiers/unwinding.ts). Otherwise the exit
// point itself is thrown, and never an Error, whose stack would cost far more.
import type { LispFunction, Value } from "@situ-lisp/reader";
import { LispObject } from "@situ-lisp/reader/internal";

/** The dynamic extent of a `catch`, or of a block or tagbody that a closure leaves. */
export class ExitPoint extends LispObject {
  live = true;
  /** The values on their way here. They cannot stay in the value register, since cleanups run first. */
  values: readonly Value[] = [];

  constructor(
    /** For a `catch`: its tag, and the next one out. */
    readonly tag: Value | undefined,
    readonly outer: ExitPoint | undefined,
    /** The image's count of tail calls, which those that an exit passes through do not put back. */
    readonly tailCalls: number,
  ) {
    super();
  }

  get typeName(): string {
    return "%exit-point";
  }
}

/** A tail call that has given its stack back, and is yet to be made. */
export interface TailCall {
  readonly callee: LispFunction;
  readonly args: Value[];
}

/** Leaves Lisp altogether: cleanups run, but no handler sees it. */
export class Escape extends Error {}

/** The program asked to end the process. */
export class ExitRequest extends Escape {
  constructor(readonly status: number) {
    super(`The Lisp program exited with status ${status}.`);
  }
}

/** How many small frames must fit on the stack for the handlers of an overflow to have room to run. */
const headroom = 1000;

function descend(frames: number): number {
  return frames === 0 ? 0 : descend(frames - 1) + 1;
}

/** Overflows the stack if it is nearly full, so that an overflow is signalled only further out, where there is room. */
export function demandHeadroom(): void {
  descend(headroom);
}
