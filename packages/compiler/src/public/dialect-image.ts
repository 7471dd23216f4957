// What is behind the public `LispImage`: an image, with the language that it runs.

import type { Diagnostic, Origin, Source, StageContext, StageResult } from "@situ-lisp/reader";
import { isError, isStackOverflow, showForm } from "@situ-lisp/reader/internal";
import type { RunResult } from "@situ-lisp/runtime";
import {
  type BacktraceFrame,
  closedHost,
  currentActivity,
  Escape,
  ExitRequest,
  type Image,
  LispImage,
  stopAfter,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import { left, right } from "fp-ts/lib/Either.js";
import { type Definition, definitionsIn, installDefinitions } from "../dialects/definitions.ts";
import { type CompilationListener, type Dialect, isLanguage, type Language } from "../language.ts";

/** The options of a dialect's `createImage`. */
export interface ImageOptions {
  /** Receives what Lisp code prints, in pieces of any size. By default it is dropped. */
  readonly output?: ((text: string) => void) | undefined;
  /** How long each operation on the image may take. Past it, the operation fails with the code "time-limit". */
  readonly milliseconds?: number | undefined;
  /** Functions and macros that the image has besides those of its dialect. */
  readonly definitions?: readonly Definition[] | undefined;
}

/** Carries what a tool's own code has thrown past the Lisp frames around it. */
class ToolFailure extends Escape {}

export function shielded<Result>(body: () => Result): Result {
  try {
    return body();
  } catch (cause: unknown) {
    if (!(cause instanceof Error) || cause instanceof Escape || isStackOverflow(cause)) throw cause;
    throw new ToolFailure(cause.message, { cause });
  }
}

class Overrun extends Escape {
  constructor(readonly origin: Origin) {
    super("The time limit has passed.");
  }
}

function describeError({ message, type, origin, backtrace }: UnhandledError): string {
  const frame = origin.range ? undefined : backtrace.find(({ position }: BacktraceFrame) => position !== undefined);
  const file = typeof frame?.source === "object" ? frame.source.name : frame?.source;
  const place = file && frame?.position ? `${file}:${frame.position.line}:${frame.position.column}: ` : "";
  return `${place}${message.trimEnd()} [${showForm(type)}]`;
}

export class DialectImage extends LispImage {
  readonly dialect: string;
  readonly image: Image;
  private readonly restartClock: (() => void) | undefined;
  private diagnostics: Diagnostic[] | undefined = undefined;
  /** An operation that a definition or a pass starts has what is left of the outermost one's time. */
  private depth = 0;

  constructor(
    readonly language: Language,
    { output, milliseconds = Infinity, definitions = [], ...others }: ImageOptions,
  ) {
    super();
    // A limit that is misspelt must not pass for no limit.
    const [unknown] = Object.keys(others);
    if (unknown !== undefined)
      throw new TypeError(`There is no option "${unknown}". The options are: output, milliseconds, definitions.`);
    if (!(milliseconds > 0)) throw new RangeError("milliseconds must be a number above 0.");
    const image = language.createImage(closedHost(output));
    this.dialect = language.name;
    this.image = image;
    language.redirectDiagnostics(image, (diagnostic: Diagnostic) => this.diagnostics?.push(diagnostic));
    this.restartClock =
      milliseconds === Infinity ? undefined : stopAfter(image, milliseconds, (origin: Origin) => new Overrun(origin));
    installDefinitions(language, image, definitionsIn(definitions));
  }

  attempt<Value>(body: (image: Image) => Value): RunResult<Value> {
    const failure = (code: string, message: string, origin: Origin): RunResult<Value> => ({
      ok: false,
      diagnostic: { severity: "error", code, message, origin },
    });
    if (this.depth++ === 0) this.restartClock?.();
    try {
      return { ok: true, value: this.language.run(this.image, () => body(this.image)) };
    } catch (thrown: unknown) {
      if (thrown instanceof UnhandledError) return failure("unhandled", describeError(thrown), thrown.origin);
      if (thrown instanceof Overrun) return failure("time-limit", thrown.message, thrown.origin);
      if (thrown instanceof ExitRequest) return failure("exit", thrown.message, currentActivity(this.image).origin());
      throw thrown instanceof ToolFailure ? thrown.cause : thrown;
    } finally {
      this.depth--;
    }
  }

  /** Like `attempt`, but also gives the diagnostics that were shown meanwhile. */
  private collect<Value>(body: (image: Image) => Value): [RunResult<Value>, Diagnostic[]] {
    const outer = this.diagnostics;
    const shown: Diagnostic[] = [];
    this.diagnostics = shown;
    try {
      return [this.attempt(body), shown];
    } finally {
      this.diagnostics = outer;
    }
  }

  guard<Output>(body: () => Output, report: StageContext["report"]): StageResult<Output> {
    const [outcome, shown] = this.collect(body);
    for (const diagnostic of shown) report?.(diagnostic);
    return outcome.ok ? right(outcome.value) : left([outcome.diagnostic]);
  }

  compile(source: Source, listener: CompilationListener): { bytes: Uint8Array | undefined; diagnostics: Diagnostic[] } {
    const [outcome, shown] = this.collect(
      (image: Image) => this.language.compileSource(image, source, listener).result,
    );
    const diagnostics = outcome.ok ? shown : [...shown, outcome.diagnostic];
    const isSound = outcome.ok && !diagnostics.some(isError);
    return { bytes: isSound ? outcome.value : undefined, diagnostics };
  }
}

export function asDialectImage(image: LispImage): DialectImage {
  if (image instanceof DialectImage) return image;
  throw new TypeError("The image must come from imageOf, or from the createImage of a dialect's package.");
}

/** A fresh image of a dialect, for the stages, `compile` and `load`. It has no files, input or environment. */
export function imageOf(dialect: Dialect, options: ImageOptions = {}): LispImage {
  if (isLanguage(dialect)) return new DialectImage(dialect, options);
  throw new TypeError("The dialect must come from defineDialect, or be the object that a dialect's package exports.");
}
