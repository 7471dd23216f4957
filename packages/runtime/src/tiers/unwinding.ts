// Non-local exits and tail calls that return instead of throwing, which is hundreds of times quicker.
//
// A function may return `pending` in place of a value, with what remains to be done in `image.pending`. It may do so
// only to a caller that has asked for it, by the receiver of the call: its mark. So the library, which calls Lisp in
// hundreds of places, meets `pending` only where it asks to. A function that is called without a mark throws, or loops, as it must.
//
// A tail call is an ordinary call as long as few of them are on the stack, which is quick and leaves them in
// backtraces. The one that would be too many becomes a trampoline. The chain of tail calls above it counts its length
// in the mark, and returns to the trampoline whenever it has grown too long.
import { type LispFunction, listItems, symbol, type Value } from "@situ-lisp/reader";
import { LispObject } from "@situ-lisp/reader/internal";
import { ExitPoint, type TailCall } from "../image/exits.ts";
import type { Image } from "../image/image.ts";

/** `true` accepts a pending exit. A number is a place in a chain of tail calls, and accepts a pending call too. */
export type Mark = unknown;

/** How many tail calls may take stack before they give it back. */
export const longestChain = 100;
/** The same above a trampoline. Both together must fit in a browser's stack, also when they are interpreted. */
const longestBounce = 25;

class Pending extends LispObject {
  get typeName(): string {
    return "%pending";
  }
}

export const pending: Value = new Pending();

/** Ends a function by handing its caller what it could not finish. */
export function passOn(image: Image, mark: Mark, unfinished: ExitPoint | TailCall | undefined): Value {
  if (mark !== true && typeof mark !== "number") throw unfinished;
  image.pending = unfinished;
  return pending;
}

const APPLY = symbol("apply");

/** The library's `apply` would not pass a mark on, so the chain goes round it. */
function callInChain(image: Image, place: number, callee: LispFunction, args: Value[]): Value {
  if (callee !== image.cell(APPLY).function || args.length < 2)
    return (callee.translation ?? callee).apply(place, args);
  const spread = image.signalling(() => [...args.slice(1, -1), ...listItems(args[args.length - 1])]);
  return callInChain(image, place, image.toFunction(args[0]), spread);
}

function trampoline(image: Image, mark: Mark, callee: LispFunction, args: Value[]): Value {
  const { tailCalls } = image;
  image.tailCalls = 0;
  try {
    let next: TailCall = { callee, args };
    for (;;) {
      const result = callInChain(image, 1, next.callee, next.args);
      const unfinished = image.pending;
      if (result !== pending) return result;
      if (unfinished === undefined || unfinished instanceof ExitPoint) return passOn(image, mark, unfinished);
      next = unfinished;
    }
  } finally {
    image.tailCalls = tailCalls;
  }
}

/** Makes the last call of a function that was itself called with `mark`. Translated code has the first case inline. */
export function callInTail(image: Image, mark: Mark, callee: LispFunction, ...args: Value[]): Value {
  const { tailCalls } = image;
  if (typeof mark !== "number" && tailCalls < longestChain) {
    image.tailCalls = tailCalls + 1;
    const result = callee(...args);
    image.tailCalls = tailCalls;
    return result;
  }
  if (typeof mark !== "number") return trampoline(image, mark, callee, args);
  return mark < longestBounce ? callInChain(image, mark + 1, callee, args) : passOn(image, mark, { callee, args });
}
