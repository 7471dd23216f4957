import type { Origin } from "@situ-lisp/reader";
import { unknownOrigin } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "./image.ts";
import type { Time } from "./observer.ts";

/** What the reader, the expander or the evaluator is working on, so that a condition can be given a position. */
export interface Activity {
  readonly kind: Time;
  origin(): Origin;
  /** For a stack overflow, whose frames are gone by the time that it is signalled: JavaScript's trace of them. */
  readonly lostStack?: string | undefined;
}

interface Activities {
  activity: Activity;
  /** What was last thrown out of an activity, and the innermost one that it left. */
  left?: unknown;
  leftActivity?: Activity;
}

const current = imageState(
  (): Activities => ({
    activity: { kind: "evaluating", origin: () => unknownOrigin },
  }),
);

export function currentActivity(image: Image): Activity {
  return current(image).activity;
}

export function during<Result>(image: Image, activity: Activity, body: () => Result): Result {
  const { observer } = image;
  return within(image, activity, observer === undefined ? body : () => observer.during(activity.kind, body));
}

/** Gives a position to all the work on a top-level form, between the activities that it is made of. */
export function workingAt<Result>(image: Image, origin: Origin, body: () => Result): Result {
  return within(image, { kind: currentActivity(image).kind, origin: () => origin }, body);
}

function within<Result>(image: Image, activity: Activity, body: () => Result): Result {
  const state = current(image);
  const outer = state.activity;
  state.activity = activity;
  try {
    return body();
  } catch (thrown: unknown) {
    // There may be no room here for a call.
    if (state.left !== thrown) {
      state.left = thrown;
      state.leftActivity = activity;
    }
    throw thrown;
  } finally {
    state.activity = outer;
  }
}

/** Runs `body`, which signals a stack overflow, as a part of the activity in which that happened. */
export function atOverflow<Result>(image: Image, overflow: unknown, body: () => Result): Result {
  const { activity, left, leftActivity = activity } = current(image);
  const { kind, origin } = left === overflow ? leftActivity : activity;
  return within(image, { kind, origin, lostStack: overflow instanceof Error ? overflow.stack : undefined }, body);
}

/** Like `during`. Code that a program built has no position of its own, so it keeps the current one. */
export function workingOn<Result>(image: Image, kind: Activity["kind"], origin: Origin, body: () => Result): Result {
  return origin.range === undefined ? body() : during(image, { kind, origin: () => origin }, body);
}

const immediate = imageState(() => ({ depth: 0 }));

/** Runs `body`, which expands code to be run in this image, and not to be written to a compiled file. */
export function expandingToRun<Result>(image: Image, body: () => Result): Result {
  const state = immediate(image);
  state.depth++;
  try {
    return body();
  } finally {
    state.depth--;
  }
}

/** Such code must not gain by a definition that the file compiler has only noted. */
export function isExpandingToRun(image: Image): boolean {
  return immediate(image).depth > 0;
}
