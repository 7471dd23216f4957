/** Lines and columns count from 1. A column counts code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A text with a name, usually a file. */
export class Source {
  private lineStarts: number[] | undefined = undefined;
  private hasSurrogates = false;

  constructor(
    readonly name: string,
    readonly text: string,
    /** The number of its first line, for a text that continues an earlier one, as the entries of a REPL do. */
    private readonly firstLine: number = 1,
  ) {}

  positionAt(offset: number): Position {
    const starts = this.starts();
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const before = this.hasSurrogates ? [...this.text.slice(starts[low], offset)].length : offset - starts[low];
    return { line: low + this.firstLine, column: before + 1 };
  }

  /** The inverse of `positionAt`. A position outside the text gives the nearest offset in it. */
  offsetAt({ line, column }: Position): number {
    const before = [...this.lineText(line)].slice(0, column - 1).join("");
    return (this.starts()[line - this.firstLine] ?? this.text.length) + before.length;
  }

  /** The text of a line, without its end. */
  lineText(line: number): string {
    const starts = this.starts();
    const index = line - this.firstLine;
    return index >= starts.length ? "" : this.text.slice(starts[index], starts[index + 1]).replace(/\r?\n$|\r$/, "");
  }

  private starts(): number[] {
    if (this.lineStarts === undefined) {
      this.lineStarts = [0];
      // A lone CR ends a line only in a text that has no LF.
      const lineEnd = this.text.includes("\n") ? "\n" : "\r";
      for (let end = this.text.indexOf(lineEnd); end >= 0; end = this.text.indexOf(lineEnd, end + 1)) {
        this.lineStarts.push(end + 1);
      }
      this.hasSurrogates = /[\u{10000}-\u{10ffff}]/u.test(this.text);
    }
    return this.lineStarts;
  }
}

export function sourceOf(input: Source | string): Source {
  return typeof input === "string" ? new Source("input", input) : input;
}

/** Offsets index `source.text`; `end` is exclusive. */
export interface Range {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}
