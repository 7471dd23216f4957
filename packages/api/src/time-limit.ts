// Ends a runaway in code that a tool runs only to look at it.
import type { Diagnostic, Origin } from "@situ-lisp/reader/internal";
import { currentActivity, Escape, type Image } from "@situ-lisp/runtime/internal";

export const defaultTimeLimit = 10;

/** Printing, the slowest single operation on an integer, gets through about this many bits. */
const integerBitsPerMillisecond = 4096;
const fewestIntegerBits = 2 ** 18;

/** An operation on integers cannot be interrupted, so one on a longer integer than this counts as taking too long. */
export function integerBitsWithin(milliseconds: number): number {
  return Math.min(2 ** 31, Math.max(fewestIntegerBits, Math.ceil(milliseconds * integerBitsPerMillisecond)));
}

export class TimeLimitExceeded extends Escape {
  constructor(
    readonly seconds: number,
    /** The form that was being read, expanded or evaluated. */
    readonly origin: Origin,
  ) {
    super(`This form was still running after ${seconds} second${seconds === 1 ? "" : "s"}.`);
  }

  get diagnostic(): Diagnostic {
    const hint = "If it does end, allow it longer with --time-limit.";
    return { severity: "error", code: "time-limit", message: this.message, origin: this.origin, hint };
  }
}

/**
 * Makes an image throw TimeLimitExceeded once the time is up. It must be called before any code runs there.
 * Returns what starts the clock anew.
 */
export function limitTime(image: Image, seconds: number): () => void {
  let deadline = 0;
  // A cleanup form that is stopped in its turn must not hide where the runaway was.
  let first: TimeLimitExceeded | undefined;
  const restart = (): void => {
    deadline = Date.now() + seconds * 1000;
    first = undefined;
  };
  restart();
  const exceed = (): never => {
    deadline = 0;
    // From now on every poll throws, so that a cleanup form cannot keep the program alive.
    image.fuel = 0;
    first ??= new TimeLimitExceeded(seconds, currentActivity(image).origin());
    throw first;
  };
  image.watchdog = (): void => {
    if (Date.now() > deadline) exceed();
  };
  image.integerLimit = { bits: integerBitsWithin(seconds * 1000), exceed };
  return restart;
}
