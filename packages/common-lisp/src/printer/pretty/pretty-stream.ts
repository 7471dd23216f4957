import type { Stream } from "../../streams/stream.ts";
import type { Printer } from "../printer.ts";
import { PrinterStream } from "../printer-stream.ts";
import { Layout, type NewlineKind, type Operation, type Tab, textWidth } from "./layout.ts";

const defaultLineWidth = 80;

export function lineWidth(printer: Printer, target: Stream): number {
  return printer.count(printer.cells.rightMargin) ?? target.lineLength ?? defaultLineWidth;
}

/** Thrown to stop printing, which might never end, when *PRINT-LINES* has been reached. */
class Truncation {
  constructor(readonly stream: Stream) {}
}

/** A pretty printing stream. Its `column` supposes that no conditional newline on the line is taken. */
export class PrettyStream extends PrinterStream {
  /** The case conversion of an enclosing ~( directive. */
  convert: ((text: string) => string) | undefined = undefined;
  private readonly layout: Layout;

  constructor(printer: Printer, target: Stream) {
    super();
    const { miserWidth, lines } = printer.cells;
    const page = {
      width: lineWidth(printer, target),
      miserWidth: printer.count(miserWidth),
      lineLimit: printer.pretty ? printer.limit(lines) : Infinity,
      write: (text: string): void => target.writeText(text),
    };
    this.column = target.column ?? 0;
    this.layout = new Layout(page, this.column);
  }

  override writeText(written: string): void {
    const text = this.convert?.(written) ?? written;
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      this.addText(text.slice(start, end));
      this.add({ kind: "literal" });
      this.column = 0;
      start = end + 1;
    }
    this.addText(start === 0 ? text : text.slice(start));
  }

  newline(kind: NewlineKind): void {
    this.add({ kind });
    if (kind === "mandatory") this.column = 0;
  }

  indent(from: "block" | "current", amount: number): void {
    this.add({ kind: "indent", fromBlock: from === "block", amount });
  }

  tab(tab: Tab): void {
    this.add({ kind: "tab", tab });
  }

  openBlock(prefix: string, perLine: boolean, suffix: string): void {
    this.writeText(prefix);
    this.add({ kind: "open", perLinePrefix: perLine ? prefix : "", suffix });
  }

  closeBlock(suffix: string): void {
    this.add({ kind: "close" });
    this.writeText(suffix);
  }

  /** Writes what is still waiting. */
  finish(): void {
    this.layout.finish();
  }

  private addText(text: string): void {
    if (text === "") return;
    this.column = (this.column ?? 0) + textWidth(text);
    this.add({ kind: "text", text });
  }

  private add(operation: Operation): void {
    this.layout.add(operation);
    if (this.layout.truncated) throw new Truncation(this);
  }
}

/** Calls `print` with a pretty printing stream: the given one, or a new one that leads to it. */
export function withPrettyStream(printer: Printer, target: Stream, print: (stream: PrettyStream) => void): void {
  if (target instanceof PrettyStream) {
    print(target);
    return;
  }
  const stream = new PrettyStream(printer, target);
  try {
    print(stream);
  } catch (thrown: unknown) {
    if (!(thrown instanceof Truncation && thrown.stream === stream)) throw thrown;
  } finally {
    stream.finish();
  }
}

/** The stream, if newlines, indentation and tabs have an effect on it now. */
export function activePrettyStream(printer: Printer, stream: Stream): PrettyStream | undefined {
  return stream instanceof PrettyStream && printer.pretty ? stream : undefined;
}
