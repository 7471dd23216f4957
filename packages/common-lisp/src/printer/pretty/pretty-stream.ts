import { newline, type Stream } from "../../streams/stream.ts";
import type { Printer } from "../printer.ts";
import { DiscardingStream, PrinterStream } from "../printer-stream.ts";
import { Layout, type NewlineKind, type Operation, type Tab } from "./layout.ts";

const defaultLineWidth = 80;

const newlines: Readonly<Record<NewlineKind | "literal", Operation>> = {
  linear: { kind: "linear" },
  fill: { kind: "fill" },
  miser: { kind: "miser" },
  mandatory: { kind: "mandatory" },
  literal: { kind: "literal" },
};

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
  /** There is none if the output is discarded and cannot be cut short, since then it does not matter where lines break. */
  readonly layout: Layout | undefined;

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
    const isMoot = target instanceof DiscardingStream && page.lineLimit === Infinity;
    this.layout = isMoot ? undefined : new Layout(page, this.column);
  }

  override writeText(written: string): void {
    const text = this.convert?.(written) ?? written;
    let start = 0;
    let width = 0;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit === newline) {
        this.addText(text.slice(start, index), width);
        this.add(newlines.literal);
        this.column = 0;
        start = index + 1;
        width = 0;
      } else if ((unit & 0xfc00) !== 0xdc00) width++;
    }
    this.addText(start === 0 ? text : text.slice(start), width);
  }

  newline(kind: NewlineKind): void {
    this.add(newlines[kind]);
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
    this.layout?.finish();
  }

  private addText(text: string, width: number): void {
    if (text === "") return;
    this.column = (this.column ?? 0) + width;
    this.layout?.addText(text, width);
    if (this.layout?.truncated === true) throw new Truncation(this);
  }

  private add(operation: Operation): void {
    this.layout?.add(operation);
    if (this.layout?.truncated === true) throw new Truncation(this);
  }
}

/** Whether what is written to a stream has no effect at all. */
export function isDiscarding(stream: Stream): boolean {
  return stream instanceof PrettyStream && stream.layout === undefined;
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
