// Ends a runaway in code that a tool runs only to look at it.

import type { Origin } from "@situ-lisp/reader";
import { currentActivity } from "./activity.ts";
import type { Escape } from "./exits.ts";
import type { Image } from "./image.ts";
import { IntegerLimit } from "./integer-limit.ts";

/** Printing, the slowest single operation on an integer, gets through about this many bits. */
const integerBitsPerMillisecond = 4096;
const fewestIntegerBits = 2 ** 18;

/** An operation on integers cannot be interrupted, so one on a longer integer than this counts as taking too long. */
export function integerBitsWithin(milliseconds: number): number {
  return Math.min(2 ** 31, Math.max(fewestIntegerBits, Math.ceil(milliseconds * integerBitsPerMillisecond)));
}

/**
 * Makes an image throw what `overrun` gives once the time is up. It must be called before any code runs there.
 * With a `clock`, the time must be up on that as well as on the wall. Returns what starts the clocks anew.
 */
export function stopAfter(
  image: Image,
  milliseconds: number,
  overrun: (origin: Origin) => Escape,
  clock: () => number = Date.now,
): () => void {
  let deadline = 0;
  let start = 0;
  // A cleanup form that is stopped in its turn must not hide where the runaway was.
  let first: Escape | undefined;
  const restart = (): void => {
    deadline = Date.now() + milliseconds;
    start = clock();
    first = undefined;
  };
  restart();
  const exceed = (): never => {
    // From now on every poll throws, so that a cleanup form cannot keep the program alive.
    image.fuel = 0;
    first ??= overrun(currentActivity(image).origin());
    throw first;
  };
  image.watchdog = (): void => {
    if (first !== undefined || (Date.now() > deadline && clock() - start > milliseconds)) exceed();
  };
  image.integerLimit = new IntegerLimit(integerBitsWithin(milliseconds), exceed);
  return restart;
}
