// What a program writes at one time, on its way to the page. It goes in batches, since a message for each write would
// stall the page. Only its start is shown, so the page is given a digest by which to compare the whole.
import { type MemoryFileSystem, MemoryHost } from "@situ-lisp/api/internal";
import type { OutputKind, Report, Time } from "../report.ts";

const mostCharactersShown = 20_000;
const mostWarningsShown = 200;
const millisecondsPerBatch = 50;

export class ReportingHost extends MemoryHost {
  /** FNV-1a, of all the output. */
  digest = 0x811c9dc5;
  private room = mostCharactersShown;
  private warnings = 0;
  private batch = "";
  private batchKind: OutputKind = "output";
  private lastSent = performance.now();

  constructor(
    files: MemoryFileSystem,
    private readonly time: Time,
    private readonly report: (report: Report) => void,
  ) {
    super(files);
  }

  override writeOutput(text: string): void {
    for (let index = 0; index < text.length; index++)
      this.digest = Math.imul(this.digest ^ text.charCodeAt(index), 0x01000193);
    this.write("output", text);
  }

  override writeError(text: string): void {
    this.write("side-output", text);
  }

  /** A whole message, which is shown however much the program has written. */
  remark(as: OutputKind, text: string): void {
    this.send();
    if (as !== "warning" || this.warnings++ < mostWarningsShown)
      this.report({ kind: "wrote", time: this.time, as, text });
  }

  /** To be called now and then while the program runs. */
  sendIfDue(): void {
    if (performance.now() - this.lastSent >= millisecondsPerBatch) this.send();
  }

  send(): void {
    if (this.batch !== "") this.report({ kind: "wrote", time: this.time, as: this.batchKind, text: this.batch });
    this.batch = "";
    this.lastSent = performance.now();
  }

  private write(as: OutputKind, text: string): void {
    if (this.room < 0 || text === "") return;
    if (as !== this.batchKind) this.send();
    this.batchKind = as;
    this.batch += text.slice(0, this.room);
    this.room -= text.length;
    if (this.room < 0) this.remark("note", "The rest of the output is not shown.");
  }
}
