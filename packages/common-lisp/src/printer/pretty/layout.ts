// Decides where lines break (CLHS 22.2.1). Operations wait in a queue until enough of what follows them is known,
// which is never much more than a line, so output of any length takes linear time and little space.

export type NewlineKind = "linear" | "fill" | "miser" | "mandatory";

export interface Tab {
  readonly relative: boolean;
  /** Whether columns count from the start of the section, and not of the line. */
  readonly inSection: boolean;
  readonly column: number;
  readonly increment: number;
}

export type Operation =
  /** A literal newline is one that was written as a character. It is not followed by indentation. */
  | { readonly kind: NewlineKind | "literal" }
  /** The block's prefix has been queued as text before this, and its suffix is queued after its "close". */
  | { readonly kind: "open"; readonly perLinePrefix: string; readonly suffix: string }
  | { readonly kind: "close" }
  | { readonly kind: "indent"; readonly fromBlock: boolean; readonly amount: number }
  | { readonly kind: "tab"; readonly tab: Tab };

/** An operation, and the text that follows it. */
interface Entry {
  readonly operation: Operation;
  text: string;
  width: number;
}

export interface Page {
  readonly width: number;
  readonly miserWidth: number | undefined;
  readonly lineLimit: number;
  write(text: string): void;
}

interface Block {
  /** Whether all of it is known to fit on the line. */
  readonly flat: boolean;
  readonly miser: boolean;
  readonly startColumn: number;
  /** What each line starts with: the per-line prefixes of this block and those around it. */
  readonly margin: string;
  /** What closes this block and those around it. */
  readonly suffixes: string;
  indentation: number;
  sectionColumn: number;
  sectionLine: number;
}

const space = 32;
const ellipsis = " ..";
/** Entries that have been carried out are removed so many at a time. */
const mostSpent = 256;

/** The number of spaces that a tab stands for at a position. */
export function tabWidth({ relative, column, increment }: Tab, position: number): number {
  if (relative) return increment > 1 ? Math.ceil((position + column) / increment) * increment - position : column;
  if (position < column) return column - position;
  return increment === 0 ? 0 : increment - ((position - column) % increment);
}

/** The number of characters, which is less than the length where there are surrogate pairs. */
export function textWidth(text: string): number {
  let width = text.length;
  for (let index = 0; index < text.length; index++) if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) width--;
  return width;
}

const manySpaces = " ".repeat(120);

function spaces(count: number): string {
  return count <= manySpaces.length ? manySpaces.slice(0, Math.max(0, count)) : " ".repeat(count);
}

export class Layout {
  /** Set when the line limit has been reached. Nothing more is written. */
  truncated = false;
  private readonly queue: Entry[] = [];
  /** Where the entries that have not been carried out start. */
  private head = 0;
  /** Characters queued since the last attempt to lay them out. */
  private backlog = 0;
  /** The part of the current line that has been laid out but not written. */
  private line = "";
  private lineNumber = 0;
  private block: Block;
  private readonly outerBlocks: Block[] = [];

  constructor(
    private readonly page: Page,
    private column: number,
  ) {
    const start = { startColumn: column, indentation: column, sectionColumn: column, sectionLine: 0 };
    this.block = { flat: false, miser: false, margin: "", suffixes: "", ...start };
  }

  add(operation: Operation): void {
    if (this.truncated) return;
    this.queue.push({ operation, text: "", width: 0 });
    if (operation.kind === "mandatory" || operation.kind === "literal") this.advance(false);
  }

  addText(text: string, width: number): void {
    if (this.truncated) return;
    if (this.head === this.queue.length) this.append(text, width);
    else {
      const last = this.queue[this.queue.length - 1];
      last.text += text;
      last.width += width;
    }
    this.backlog += width;
    if (this.backlog > this.page.width) this.advance(false);
  }

  finish(): void {
    this.advance(true);
    if (!this.truncated) this.page.write(this.line);
  }

  private advance(finished: boolean): void {
    const { queue } = this;
    while (this.head < queue.length && !this.truncated && this.perform(this.head, finished)) {
      const { text, width } = queue[this.head++];
      if (!this.truncated) this.append(text, width);
    }
    if (this.head > mostSpent) {
      queue.splice(0, this.head);
      this.head = 0;
    }
    this.backlog = 0;
  }

  /** Carries out a queued operation, unless that depends on what has yet to be printed. */
  private perform(index: number, finished: boolean): boolean {
    const { operation } = this.queue[index];
    const { block } = this;
    switch (operation.kind) {
      case "tab": {
        const width = tabWidth(operation.tab, this.column - (operation.tab.inSection ? block.sectionColumn : 0));
        this.append(spaces(width), width);
        return true;
      }
      case "indent":
        if (!block.miser)
          block.indentation = (operation.fromBlock ? block.startColumn : this.column) + operation.amount;
        return true;
      case "open": {
        const flat = block.flat || this.sectionFits(index, finished);
        if (flat !== undefined) this.open(flat, operation.perLinePrefix, operation.suffix);
        return flat !== undefined;
      }
      case "close":
        this.block = this.outerBlocks.pop() ?? block;
        return true;
      case "literal":
        this.startLine(block.margin);
        return true;
      default: {
        const breaks = this.breaks(operation.kind, index, finished);
        if (breaks === undefined) return false;
        if (breaks) this.breakLine();
        block.sectionColumn = this.column;
        block.sectionLine = this.lineNumber;
        return true;
      }
    }
  }

  private breaks(kind: NewlineKind, index: number, finished: boolean): boolean | undefined {
    const { flat, miser, sectionLine } = this.block;
    if (flat) return false;
    if (kind === "miser") return miser;
    if (kind !== "fill" || miser || this.lineNumber > sectionLine) return true;
    const fits = this.sectionFits(index, finished);
    return fits === undefined ? undefined : !fits;
  }

  /**
   * Whether the line has room for everything from a newline or the start of a block up to the next newline of the
   * current block or of one around it. It is undefined if that has not all been queued.
   */
  private sectionFits(start: number, finished: boolean): boolean | undefined {
    const isLastLine = this.lineNumber + 1 >= this.page.lineLimit;
    const room = this.page.width - (isLastLine ? ellipsis.length + this.block.suffixes.length : 0);
    let { column } = this;
    let sectionColumn = column;
    const outerSections: number[] = [];
    for (let index = start; index < this.queue.length; index++) {
      const { operation, text, width } = this.queue[index];
      if (operation.kind === "tab") {
        column += tabWidth(operation.tab, column - (operation.tab.inSection ? sectionColumn : 0));
      } else if (operation.kind === "open") {
        outerSections.push(sectionColumn);
        sectionColumn = column;
      } else if (operation.kind === "close") sectionColumn = outerSections.pop() ?? sectionColumn;
      else if (operation.kind !== "indent" && index > start) {
        if (outerSections.length === 0) return column <= room;
        if (operation.kind === "mandatory" || operation.kind === "literal") return false;
        sectionColumn = column;
      }
      column += width;
      if (column > room && (index > start || text !== "" || operation.kind === "open")) return false;
    }
    return finished ? true : undefined;
  }

  private open(flat: boolean, perLinePrefix: string, suffix: string): void {
    const { block, column, page } = this;
    this.outerBlocks.push(block);
    this.block = {
      flat,
      miser: page.miserWidth !== undefined && page.width - column <= page.miserWidth,
      startColumn: column,
      margin:
        perLinePrefix === "" ? block.margin : block.margin.padEnd(column - textWidth(perLinePrefix)) + perLinePrefix,
      suffixes: suffix + block.suffixes,
      indentation: column,
      sectionColumn: column,
      sectionLine: this.lineNumber,
    };
  }

  private append(text: string, width: number): void {
    this.line += text;
    this.column += width;
  }

  private breakLine(): void {
    let end = this.line.length;
    while (end > 0 && this.line.charCodeAt(end - 1) === space) end--;
    this.line = this.line.slice(0, end);
    const { margin, indentation } = this.block;
    this.startLine(margin + spaces(indentation - margin.length));
  }

  private startLine(start: string): void {
    this.truncated = ++this.lineNumber >= this.page.lineLimit;
    this.page.write(this.line);
    this.page.write(this.truncated ? ellipsis + this.block.suffixes : "\n");
    this.line = start;
    this.column = textWidth(start);
  }
}
