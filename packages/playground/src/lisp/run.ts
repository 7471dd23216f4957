// Runs a program at one of the three times, in an image of its own, and reports what it writes.
import { type MemoryFileSystem, MemoryHost } from "@situ-lisp/api/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import type { Diagnostic } from "@situ-lisp/reader/internal";
import { type BacktraceFrame, ExitRequest, type Image, UnhandledError } from "@situ-lisp/runtime/internal";
import type { OutputKind, Report, Time } from "../report.ts";

const mostCharactersShown = 20_000;

class ReportingHost extends MemoryHost {
  private room = mostCharactersShown;

  constructor(
    files: MemoryFileSystem,
    private readonly time: Time,
    private readonly report: (report: Report) => void,
  ) {
    super(files);
  }

  override writeOutput(text: string): void {
    this.write("output", text);
  }

  override writeError(text: string): void {
    this.write("output", text);
  }

  write(as: OutputKind, text: string): void {
    if (this.room < 0) return;
    this.remark(as, text.slice(0, this.room));
    this.room -= text.length;
    if (this.room < 0) this.remark("note", "The rest of the output is not shown.");
  }

  /** For what is shown however much the program has written. */
  remark(as: OutputKind, text: string): void {
    this.report({ kind: "wrote", time: this.time, as, text });
  }
}

function atLine(line: number | undefined, message: string): string {
  return line === undefined ? message : `Line ${line}: ${message}`;
}

function lineOf({ origin: { range } }: Diagnostic | UnhandledError): number | undefined {
  return range?.source.positionAt(range.start).line;
}

/** Gives nothing if the program did not come to its end. */
export function runAt<Result>(
  time: Time,
  language: Language,
  files: MemoryFileSystem,
  report: (report: Report) => void,
  body: (image: Image) => Result,
): Result | undefined {
  const host = new ReportingHost(files, time, report);
  const image = language.createImage(host);
  language.redirectDiagnostics(image, (diagnostic: Diagnostic) =>
    host.write(diagnostic.severity === "error" ? "error" : "warning", atLine(lineOf(diagnostic), diagnostic.message)),
  );
  report({ kind: "started", time });
  try {
    return language.run(image, () => body(image));
  } catch (thrown: unknown) {
    if (thrown instanceof ExitRequest) host.remark("note", thrown.message);
    else if (thrown instanceof UnhandledError) {
      const innermost = thrown.backtrace.find(({ position }: BacktraceFrame) => position !== undefined);
      host.remark("error", atLine(innermost?.position?.line ?? lineOf(thrown), thrown.message.trimEnd()));
    } else throw thrown;
    return undefined;
  } finally {
    report({ kind: "ended", time });
  }
}
