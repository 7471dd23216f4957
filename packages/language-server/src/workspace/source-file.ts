// A file as the editor has it, with what was last learnt of it.
import { type Position, type Range, TextDocument } from "vscode-languageserver-textdocument";
import type { FileIndex, Span } from "../messages.ts";
import { type Dialect, Syntax } from "./syntax.ts";

/** A position means the same in the editor's text and in this one, in which the server counts its offsets. */
export function withNewlines(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/^\ufeff/, " ");
}

/** Gives a span of one text in a later one. Nothing if the change has touched one of its ends. */
export type Shift = <Item extends Span>(item: Item) => Item | undefined;

export function shiftBetween(before: string, after: string): Shift {
  if (before === after) return (item) => item;
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  const growth = after.length - before.length;
  let end = before.length;
  while (end > start && end + growth > start && before[end - 1] === after[end - 1 + growth]) end--;
  return (item) => {
    if (item.end <= start) return item;
    if (item.start >= end) return { ...item, start: item.start + growth, end: item.end + growth };
    return item.start < start && item.end > end ? { ...item, end: item.end + growth } : undefined;
  };
}

function shifted({ uses, definitions, forms }: FileIndex, shift: Shift): FileIndex {
  const intact = <Item extends Span>(item: Item): Item[] => {
    const moved = shift(item);
    return moved !== undefined && moved.end - moved.start === item.end - item.start ? [moved] : [];
  };
  return {
    uses: uses.flatMap(intact).map((use) => (use.local ? { ...use, local: shift(use.local) ?? use.local } : use)),
    definitions: definitions.flatMap(intact).map((each) => ({ ...each, form: shift(each.form) ?? each })),
    forms: forms.flatMap((form) => shift(form) ?? []),
    problems: [],
  };
}

const emptyIndex: FileIndex = { uses: [], definitions: [], forms: [], problems: [] };

export class SourceFile {
  /** The editor's, while it has the file open. */
  version: number | undefined = undefined;
  lineEnd = "\n";
  private analysed: { readonly text: string; readonly index: FileIndex } | undefined = undefined;
  private derived: { lines?: TextDocument; syntax?: Syntax; index?: FileIndex | undefined } = {};

  constructor(
    readonly path: string,
    public uri: string,
    readonly dialect: Dialect,
    private contents: string,
  ) {}

  get text(): string {
    return this.contents;
  }

  set text(text: string) {
    [this.contents, this.derived] = [text, {}];
  }

  get isOpen(): boolean {
    return this.version !== undefined;
  }

  get isIndexed(): boolean {
    return this.analysed !== undefined;
  }

  get isCurrent(): boolean {
    return this.analysed?.text === this.contents;
  }

  /** Until an edit has been analysed, this is the earlier index, moved along with the text. */
  get index(): FileIndex {
    const { analysed } = this;
    if (analysed === undefined) return emptyIndex;
    this.derived.index ??= this.isCurrent
      ? analysed.index
      : shifted(analysed.index, shiftBetween(analysed.text, this.contents));
    return this.derived.index;
  }

  get syntax(): Syntax {
    this.derived.syntax ??= new Syntax(this.contents, this.dialect);
    return this.derived.syntax;
  }

  setIndex(text: string, index: FileIndex): void {
    this.analysed = { text, index };
    this.derived.index = undefined;
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(position);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }

  private get lines(): TextDocument {
    this.derived.lines ??= TextDocument.create(this.uri, this.dialect, 0, this.contents);
    return this.derived.lines;
  }
}
