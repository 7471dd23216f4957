// Non-local exits. One is handed back from caller to caller where it can be (see tiers/unwinding.ts). Otherwise the exit
// point itself is thrown, and never an Error, whose stack would cost far more.
import { type LispFunction, NIL, type Value } from "@situ-lisp/reader";
import { inherit, LispObject } from "@situ-lisp/reader/internal";

/** The dynamic extent of a `catch`, or of a block or tagbody that a closure leaves. */
export class ExitPoint {
  live = true;
  /** For a `catch`: its tag, and how many others are outside it. */
  tag: Value | undefined = undefined;
  depth = 0;
  /**
   * The first of the values on their way here, and all of them unless there is just one. They cannot stay in the value
   * register, since cleanups run first.
   */
  first: Value = NIL;
  values: readonly Value[] | undefined = undefined;

  constructor(
    /** The image's count of tail calls, which those that an exit passes through do not put back. */
    public tailCalls: number,
  ) {}

  get typeName(): string {
    return "%exit-point";
  }
}

export interface ExitPoint extends LispObject {}
inherit(ExitPoint, LispObject);

/**
 * The `catch` forms that are in force. Nothing can refer to one after it has been left, so its point is used again. To
 * store a new object in an old one would cost several times as much as the rest of a `catch`.
 */
export class CatchStack {
  depth = 0;
  private readonly points: ExitPoint[] = [];

  enter(tag: Value, tailCalls: number): ExitPoint {
    const { depth, points } = this;
    if (depth === points.length) points.push(new ExitPoint(tailCalls));
    const point = points[depth];
    point.tag = tag;
    point.depth = depth;
    point.tailCalls = tailCalls;
    this.depth = depth + 1;
    return point;
  }

  find(tag: Value): ExitPoint | undefined {
    const { points } = this;
    for (let depth = this.depth - 1; depth >= 0; depth--) if (points[depth].tag === tag) return points[depth];
    return undefined;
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
