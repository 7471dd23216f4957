// A fresh image for a tool that runs a program only to look at it. What the program writes stays in memory.
import type { Language } from "@situ-lisp/compiler/internal";
import type { Diagnostic } from "@situ-lisp/reader";
import { unknownOrigin } from "@situ-lisp/reader/internal";
import {
  defaultTimeLimit,
  ExitRequest,
  type FileSystem,
  type Host,
  type Image,
  limitTime,
  MemoryFileSystem,
  MemoryHost,
  type Observer,
  TimeLimitExceeded,
  UnhandledError,
} from "@situ-lisp/runtime/internal";

export interface Inspection<Result> {
  /** As far as the compiler came. */
  readonly result: Result;
  readonly diagnostics: readonly Diagnostic[];
  /** What stopped it, if anything did. */
  readonly error: UnhandledError | undefined;
}

export interface InspectionOptions {
  /** In seconds, for each top-level form. */
  readonly timeLimit?: number | undefined;
  /** The directories in which `require` looks. Each ends in `/`. */
  readonly loadPath?: readonly string[] | undefined;
  /** The implementation whose features and extension packages the file is to see. */
  readonly as?: "sbcl" | undefined;
  readonly bundledModule?: Host["bundledModule"];
  /** As a host names it. The features depend on it. */
  readonly operatingSystem?: string | undefined;
}

/** What ends a program before its end. */
export type Ending = UnhandledError | TimeLimitExceeded | ExitRequest;

export function isEnding(thrown: unknown): thrown is Ending {
  return thrown instanceof UnhandledError || thrown instanceof TimeLimitExceeded || thrown instanceof ExitRequest;
}

export class Sandbox {
  readonly image: Image;
  readonly diagnostics: Diagnostic[] = [];
  /** To be called for each top-level form, so that the limit does not depend on the length of the file. */
  readonly restartClock: () => void;

  constructor(
    private readonly language: Language,
    files: FileSystem,
    { timeLimit = defaultTimeLimit, loadPath = [], as, bundledModule, operatingSystem }: InspectionOptions,
    observer?: Observer,
  ) {
    const host = new MemoryHost(new MemoryFileSystem(files));
    const image = language.createImage(
      Object.assign(host, { operatingSystem }, bundledModule && { bundledModule }),
      undefined,
      observer,
    );
    this.image = image;
    if (as !== undefined) language.readAs?.(image, as);
    this.restartClock = limitTime(image, timeLimit);
    for (const directory of loadPath) language.addToLoadPath(image, directory);
    language.redirectDiagnostics(image, (diagnostic: Diagnostic) => this.diagnostics.push(diagnostic));
  }

  /** Runs Lisp code, and gives what ended it early, if anything did. */
  attempt(body: () => void): Ending | undefined {
    try {
      this.language.run(this.image, body);
      return undefined;
    } catch (thrown: unknown) {
      if (isEnding(thrown)) return thrown;
      throw thrown;
    }
  }
}

export function inspectionOf<Result>(
  result: Result,
  diagnostics: readonly Diagnostic[],
  ending: Ending | undefined,
): Inspection<Result> {
  if (ending === undefined || ending instanceof UnhandledError) return { result, diagnostics, error: ending };
  const last: Diagnostic =
    ending instanceof TimeLimitExceeded
      ? ending.diagnostic
      : { severity: "error", code: "exit", message: ending.message, origin: unknownOrigin };
  return { result, diagnostics: [...diagnostics, last], error: undefined };
}
