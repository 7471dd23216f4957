// The time limit of the tools, which is for each top-level form.
import type { Diagnostic, Origin } from "@situ-lisp/reader";
import { Escape } from "./exits.ts";
import type { Image } from "./image.ts";
import { timeSlept } from "./sleep.ts";
import { stopAfter } from "./time-limit.ts";

/** In seconds. */
export const defaultTimeLimit = 10;

export const timeLimitHint = "If it does end, allow it longer with --time-limit.";

export class TimeLimitExceeded extends Escape {
  constructor(
    readonly seconds: number,
    /** The form that was being read, expanded or evaluated. */
    readonly origin: Origin,
  ) {
    super(`This form was still running after ${seconds} second${seconds === 1 ? "" : "s"}.`);
  }

  get diagnostic(): Diagnostic {
    return { severity: "error", code: "time-limit", message: this.message, origin: this.origin, hint: timeLimitHint };
  }
}

/**
 * Makes an image throw TimeLimitExceeded once the time is up. Where the host can tell, time spent waiting for a
 * processor does not count: a busy machine is no fault of the form's. Returns what starts the clock anew.
 */
export function limitTime(image: Image, seconds: number): () => void {
  const used = (): number => (image.host.processorTime?.() ?? Date.now()) + timeSlept(image);
  return stopAfter(image, seconds * 1000, (origin: Origin) => new TimeLimitExceeded(seconds, origin), used);
}
