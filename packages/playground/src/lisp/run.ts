// Runs a program at each of the three times, in an image of its own, and reports what it writes.
import type { MemoryFileSystem } from "@situ-lisp/api/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { type Diagnostic, symbol } from "@situ-lisp/reader";
import {
  type BacktraceFrame,
  ExitRequest,
  type Image,
  limitTime,
  TimeLimitExceeded,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import type { Report, Time } from "../report.ts";
import { ReportingHost } from "./output.ts";

function atLine(line: number | undefined, message: string): string {
  return line === undefined ? message : `Line ${line}: ${message}`;
}

function lineOf({ origin: { range } }: Diagnostic | UnhandledError): number | undefined {
  return range?.source.positionAt(range.start).line;
}

export class Runs {
  /** Once one run has used up its time, the others are not started: they would do the same. */
  ranOut = false;

  constructor(
    private readonly language: Language,
    /** In seconds, for each run. */
    private readonly timeLimit: number | undefined,
    private readonly report: (report: Report) => void,
  ) {}

  /** Gives nothing if the program did not come to its end. */
  runAt<Result>(time: Time, files: MemoryFileSystem, body: (image: Image) => Result): Result | undefined {
    if (this.ranOut) return undefined;
    const host = new ReportingHost(files, time, this.report);
    const image = this.prepareImage(host);
    this.report({ kind: "started", time });
    try {
      return this.language.run(image, () => body(image));
    } catch (thrown: unknown) {
      if (thrown instanceof TimeLimitExceeded) this.ranOut = true;
      else if (thrown instanceof ExitRequest) host.remark("note", thrown.message);
      else if (thrown instanceof UnhandledError) {
        const innermost = thrown.backtrace.find(({ position }: BacktraceFrame) => position !== undefined);
        host.remark("error", atLine(innermost?.position?.line ?? lineOf(thrown), thrown.message.trimEnd()));
      } else throw thrown;
      return undefined;
    } finally {
      host.send();
      if (!this.ranOut) this.report({ kind: "ended", time, digest: host.digest });
    }
  }

  private prepareImage(host: ReportingHost): Image {
    const image = this.language.createImage(host);
    if (this.timeLimit !== undefined) limitTime(image, this.timeLimit);
    const checkTime = image.watchdog;
    image.watchdog = (): void => {
      host.sendIfDue();
      checkTime?.();
    };
    // What `time` measures is never the same twice, so it must not count as the program's output.
    image.cell(symbol("*trace-output*")).value &&= image.value(symbol("*error-output*"));
    this.language.redirectDiagnostics(image, (diagnostic: Diagnostic) =>
      host.remark(
        diagnostic.severity === "error" ? "error" : "warning",
        atLine(lineOf(diagnostic), diagnostic.message),
      ),
    );
    return image;
  }
}
