import type { Origin, Value } from "@situ-lisp/reader";
import { type Activity, currentActivity } from "./activity.ts";
import { type BacktraceFrame, captureBacktrace } from "./backtrace.ts";
import { Escape } from "./exits.ts";
import type { Image } from "./image.ts";

/** A condition that reached the debugger when there was none, on its way out of Lisp. */
export class UnhandledError extends Escape {
  constructor(
    message: string,
    readonly condition: Value,
    /** The name of the condition's class. */
    readonly type: Value,
    readonly activity: Activity["kind"],
    /** The form being read, expanded or evaluated at top level. */
    readonly origin: Origin,
    readonly backtrace: readonly BacktraceFrame[],
  ) {
    super(message);
  }
}

/** To be called, and the result thrown, while the frames that led to the condition are still there. */
export function unhandledError(image: Image, condition: Value, type: Value, report: string): UnhandledError {
  const { kind, origin, lostStack } = currentActivity(image);
  return new UnhandledError(report, condition, type, kind, origin(), captureBacktrace(image, lostStack));
}
