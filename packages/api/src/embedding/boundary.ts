// Control as it passes between JavaScript and Lisp, to any depth. Each side sees only its own kind of error.
import type { Language } from "@situ-lisp/compiler/internal";
import type { Value } from "@situ-lisp/reader";
import { errorOf, isStackOverflow } from "@situ-lisp/reader/internal";
import { Escape, ExitRequest, type Image, UnhandledError } from "@situ-lisp/runtime/internal";
import { Deadline } from "./deadline.ts";
import { describeException, ExitError, TimeLimitError } from "./errors.ts";
import { lispError } from "./reports.ts";
import type { LispHandle } from "./types.ts";

export class Boundary {
  private depth = 0;
  readonly deadline: Deadline | undefined;
  /** What each error stood for in Lisp, should a host function let it through. */
  private readonly origins = new WeakMap<object, unknown>();
  /** An error on its way out through many calls is described once. */
  private latest: Error | undefined = undefined;

  constructor(
    private readonly language: Language,
    private readonly image: Image,
    milliseconds: number | undefined,
    private readonly handleOf: (condition: Value) => LispHandle,
  ) {
    this.deadline = milliseconds === undefined ? undefined : new Deadline(image, milliseconds);
  }

  /** Runs Lisp for JavaScript. A call from within a host function has what is left of the outermost call's time. */
  callIn<Result>(body: () => Result): Result {
    const { deadline } = this;
    if (this.depth === 0) deadline?.start();
    this.depth++;
    try {
      const result = this.language.run(this.image, body);
      if (deadline?.overrun !== undefined) throw deadline.overrun;
      return result;
    } catch (thrown: unknown) {
      const origin = deadline?.overrun ?? thrown;
      const error =
        this.latest !== undefined && this.origins.get(this.latest) === origin ? this.latest : this.errorFor(origin);
      this.latest = error;
      this.origins.set(error, origin);
      throw error;
    } finally {
      if (--this.depth === 0) deadline?.stop();
    }
  }

  /** Runs JavaScript for Lisp. */
  callOut<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (thrown: unknown) {
      if (isStackOverflow(thrown) || thrown instanceof Escape) throw thrown;
      const origin = this.originOf(thrown);
      if (origin !== undefined && !(origin instanceof UnhandledError)) throw origin;
      return this.signal(thrown, origin);
    }
  }

  /** What an error of `callIn` stands for in Lisp. */
  originOf(thrown: unknown): unknown {
    return thrown instanceof Error ? this.origins.get(thrown) : undefined;
  }

  /** Signals a host's exception, or once more the condition that it stands for. */
  private signal(exception: unknown, earlier: UnhandledError | undefined): never {
    const message = describeException(exception);
    try {
      if (earlier !== undefined) this.language.signalAgain(this.image, earlier.condition);
      return this.image.signal(errorOf("situ:host-error")`${message}`);
    } catch (exit: unknown) {
      if (!(exit instanceof UnhandledError)) throw exit;
      // The first report has the position and the whole backtrace. Emacs Lisp signals a copy of the condition.
      if (exit.type === earlier?.type && exit.message === earlier.message) throw earlier;
      if (exit.message === message) exit.cause = exception;
      throw exit;
    }
  }

  private errorFor(thrown: unknown): Error {
    const { deadline, image } = this;
    if (thrown instanceof UnhandledError) return lispError(thrown, this.handleOf(thrown.condition), image.host.files);
    if (thrown instanceof ExitRequest) return new ExitError(thrown.status);
    if (deadline !== undefined && thrown === deadline.overrun) return new TimeLimitError(deadline.milliseconds);
    if (thrown instanceof Error) return thrown;
    return new Error("Lisp is leaving this host function by a non-local exit. Throw this again to let it.");
  }
}
