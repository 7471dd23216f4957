// What is behind the public `LispImage`: an image, with the language that it runs.
import { type Diagnostic, isError, type Origin, type Source, showForm } from "@situ-lisp/reader/internal";
import {
  type BacktraceFrame,
  closedHost,
  currentActivity,
  Escape,
  ExitRequest,
  type Image,
  LispImage,
  type RunResult,
  stopAfter,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import type { CompilationListener, Language, Outcome } from "../language.ts";

/** The options of a dialect's `createImage`. */
export interface ImageOptions {
  /** Receives what Lisp code prints, in pieces of any size. By default it is dropped. */
  readonly output?: ((text: string) => void) | undefined;
  /** How long each operation on the image may take. Past it, the operation fails with the code "time-limit". */
  readonly milliseconds?: number | undefined;
}

export type SourceCompiler = (
  image: Image,
  source: Source,
  listener: CompilationListener,
) => Outcome<Uint8Array | undefined>;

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
  private diagnostics: Diagnostic[] = [];

  constructor(
    readonly language: Language,
    private readonly compileSource: SourceCompiler,
    { output, milliseconds = Infinity, ...others }: ImageOptions,
  ) {
    super();
    // A limit that is misspelt must not pass for no limit.
    const [unknown] = Object.keys(others);
    if (unknown !== undefined)
      throw new TypeError(`There is no option "${unknown}". The options are: output, milliseconds.`);
    if (!(milliseconds > 0)) throw new RangeError("milliseconds must be a number above 0.");
    const image = language.createImage(closedHost(output));
    this.dialect = language.name;
    this.image = image;
    language.redirectDiagnostics(image, (diagnostic: Diagnostic) => this.diagnostics.push(diagnostic));
    this.restartClock =
      milliseconds === Infinity ? undefined : stopAfter(image, milliseconds, (origin: Origin) => new Overrun(origin));
  }

  attempt<Value>(body: (image: Image) => Value): RunResult<Value> {
    const failure = (code: string, message: string, origin: Origin): RunResult<Value> => ({
      ok: false,
      diagnostic: { severity: "error", code, message, origin },
    });
    this.restartClock?.();
    this.diagnostics = [];
    try {
      return { ok: true, value: this.language.run(this.image, () => body(this.image)) };
    } catch (thrown: unknown) {
      if (thrown instanceof UnhandledError) return failure("unhandled", describeError(thrown), thrown.origin);
      if (thrown instanceof Overrun) return failure("time-limit", thrown.message, thrown.origin);
      if (thrown instanceof ExitRequest) return failure("exit", thrown.message, currentActivity(this.image).origin());
      throw thrown;
    }
  }

  compile(source: Source, listener: CompilationListener): { bytes: Uint8Array | undefined; diagnostics: Diagnostic[] } {
    const outcome = this.attempt((image: Image) => this.compileSource(image, source, listener).result);
    const diagnostics = outcome.ok ? this.diagnostics : [...this.diagnostics, outcome.diagnostic];
    const isSound = outcome.ok && !diagnostics.some(isError);
    return { bytes: isSound ? outcome.value : undefined, diagnostics };
  }
}
