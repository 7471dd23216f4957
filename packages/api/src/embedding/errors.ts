// What a call into Lisp can throw. These classes are public; their constructors are not.
import type { LispFrame, LispHandle, Problem, SourcePosition } from "./types.ts";

/** A condition that Lisp did not handle. If a host function's exception led to it, that is its `cause`. */
export class LispError extends Error {
  override readonly name: string = "LispError";

  /** @internal */
  constructor(
    message: string,
    /** The name of the condition's type, such as "DIVISION-BY-ZERO". */
    readonly type: string,
    readonly condition: LispHandle,
    /** Where it happened, or else the form that was being read, expanded or evaluated. */
    readonly position: SourcePosition | undefined,
    /** The Lisp calls that were active, innermost first. */
    readonly backtrace: readonly LispFrame[],
    /** All of this for people, with the source lines, as the `situ` command shows it. */
    readonly report: string,
  ) {
    super(message);
  }
}

/** Source that could not be compiled. The message shows the errors with their source lines. */
export class CompileError extends Error {
  override readonly name: string = "CompileError";

  /** @internal */
  constructor(
    message: string,
    /** The errors and the warnings. */
    readonly problems: readonly Problem[],
  ) {
    super(message);
  }
}

/** A call that was stopped because it ran past `limits.milliseconds`. */
export class TimeLimitError extends Error {
  override readonly name: string = "TimeLimitError";

  /** @internal */
  constructor(readonly milliseconds: number) {
    super(`Lisp was stopped at its time limit of ${milliseconds} ms.`);
  }
}

/** The Lisp program asked to exit. That ends the call, and neither the process nor the image. */
export class ExitError extends Error {
  override readonly name: string = "ExitError";

  /** @internal */
  constructor(readonly status: number) {
    super(`The Lisp program exited with status ${status}.`);
  }
}

export function foreignHandle(): TypeError {
  return new TypeError("The handle belongs to another image. Pass a copy of it.");
}

export function describeException(thrown: unknown): string {
  if (typeof thrown === "object" && thrown !== null && "message" in thrown) return String(thrown.message);
  return typeof thrown === "object" && thrown !== null ? "The host threw an object." : String(thrown);
}
