// Buffers and markers. Positions count from 1, as in Lisp, so the character after position P is at index P - 1.
import { type Codes, codesOfText, type LispSymbol, NIL, textOfCodes, type Value } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asFixnum } from "../support/arguments.ts";
import { argsOutOfRange, error } from "../support/errors.ts";
import { OpaqueObject } from "../support/objects.ts";
import { GapText } from "./gap-text.ts";
import { makeLispTable, makeStandardTable, type SyntaxTable } from "./syntax-table.ts";

/**
 * A change to the text. A buffer holds only its latest edit, and a marker catches up along `next` when it is read.
 * So markers cost an edit nothing, and those that a program drops are collected.
 */
interface Edit {
  readonly from: number;
  readonly removed: number;
  readonly inserted: number;
  readonly beforeMarkers: boolean;
  next?: Edit;
}

/** `advances` says whether text inserted at the very position goes before it. */
function positionAfter({ from, removed, inserted }: Edit, position: number, advances: boolean): number {
  if (position < from || (position === from && !(advances && removed === 0))) return position;
  return position < from + removed ? from : position + inserted - removed;
}

export class TextBuffer extends OpaqueObject {
  readonly text = new GapText();
  /** The values of its local variables, of which a void one has none. */
  readonly locals = new Map<LispSymbol, Value | undefined>();
  point = 1;
  /** The accessible part. */
  start = 1;
  end = 1;
  modified = false;
  latestEdit: Edit = { from: 1, removed: 0, inserted: 0, beforeMarkers: false };

  constructor(
    /** Nothing once the buffer has been killed. */
    public name: string | undefined,
    public syntax: SyntaxTable,
  ) {
    super();
  }

  get typeName(): string {
    return "buffer";
  }

  get isNarrowed(): boolean {
    return this.start > 1 || this.end <= this.text.length;
  }

  describe(): string {
    return this.name === undefined ? "killed buffer" : `buffer ${this.name}`;
  }

  /** The character after a position, if it is accessible. */
  at(position: number): number | undefined {
    return position >= this.start && position < this.end ? this.text.at(position - 1) : undefined;
  }

  slice(from: number, to: number): number[] {
    return this.text.slice(from - 1, to - 1);
  }

  clamp(position: number): number {
    return Math.max(this.start, Math.min(this.end, position));
  }

  restrict(start: number, end: number): void {
    this.start = start;
    this.end = end;
    this.point = this.clamp(this.point);
  }

  widen(): void {
    this.restrict(1, this.text.length + 1);
  }

  replace(from: number, to: number, codes: Codes, beforeMarkers: boolean = false): void {
    if (from === to && codes.length === 0) return;
    this.text.replace(from - 1, to - 1, codes);
    const edit: Edit = { from, removed: to - from, inserted: codes.length, beforeMarkers };
    this.latestEdit.next = edit;
    this.latestEdit = edit;
    this.point = positionAfter(edit, this.point, false);
    this.end += edit.inserted - edit.removed;
    this.modified = true;
  }

  /** Like `replace`, but point and markers stay where they are, as far as the new text reaches. */
  overwrite(from: number, to: number, codes: Codes): void {
    const common = Math.min(to - from, codes.length);
    this.text.replace(from - 1, from - 1 + common, codes.slice(0, common));
    this.replace(from + common, to, codes.slice(common));
    this.modified ||= common > 0;
  }

  insert(codes: Codes, beforeMarkers: boolean = false): void {
    this.replace(this.point, this.point, codes, beforeMarkers);
    this.point += codes.length;
  }

  lineStart(position: number): number {
    while (position > this.start && this.at(position - 1) !== 10) position--;
    return position;
  }

  lineEnd(position: number): number {
    while (position < this.end && this.at(position) !== 10) position++;
    return position;
  }

  override insertText(text: string): void {
    if (this.name === undefined) throw error`Selecting deleted buffer`;
    this.insert(codesOfText(text));
  }

  override consumeText(read: (text: string) => number): void {
    this.point = this.readFrom(this.point, read);
  }

  /** The position after what `read` used of the text from `position` on. */
  readFrom(position: number, read: (text: string) => number): number {
    const text = textOfCodes(this.slice(position, this.end));
    return position + codesOfText(text.slice(0, read(text))).length;
  }
}

export class Marker extends OpaqueObject {
  private place: { readonly buffer: TextBuffer; position: number; seen: Edit } | undefined = undefined;

  constructor(
    buffer?: TextBuffer,
    position: number = 1,
    private advancing: boolean = false,
  ) {
    super();
    this.moveTo(buffer, position);
  }

  get typeName(): string {
    return "marker";
  }

  get buffer(): TextBuffer | undefined {
    return this.place?.buffer.name === undefined ? undefined : this.place.buffer;
  }

  get position(): number {
    const { place } = this;
    if (place === undefined || this.buffer === undefined) throw error`Marker does not point anywhere`;
    for (let edit = place.seen.next; edit !== undefined; edit = edit.next) {
      place.position = positionAfter(edit, place.position, this.advancing || edit.beforeMarkers);
      place.seen = edit;
    }
    return place.position;
  }

  /** Whether text that is inserted at the marker goes before it. */
  get advances(): boolean {
    return this.advancing;
  }

  set advances(advancing: boolean) {
    if (this.buffer !== undefined) this.moveTo(this.buffer, this.position);
    this.advancing = advancing;
  }

  moveTo(buffer: TextBuffer | undefined, position: number): void {
    this.place = buffer && {
      buffer,
      position: Math.max(1, Math.min(position, buffer.text.length + 1)),
      seen: buffer.latestEdit,
    };
  }

  describe(): string {
    const place = this.buffer === undefined ? "in no buffer" : `at ${this.position} in ${this.buffer.name}`;
    return `marker ${this.advancing ? "(moves after insertion) " : ""}${place}`;
  }

  override equals(other: Value): boolean {
    return (
      other instanceof Marker &&
      other.buffer === this.buffer &&
      (this.buffer === undefined || other.position === this.position)
    );
  }

  override insertText(text: string): void {
    const { position, buffer } = this;
    if (buffer === undefined) return;
    const codes = codesOfText(text);
    const point = buffer.point >= position ? buffer.point + codes.length : buffer.point;
    buffer.replace(position, position, codes);
    buffer.point = point;
    this.moveTo(buffer, position + codes.length);
  }

  override consumeText(read: (text: string) => number): void {
    const { position, buffer } = this;
    this.moveTo(buffer, buffer?.readFrom(position, read) ?? position);
  }
}

/** A program starts in `*scratch*`, which has the syntax of Emacs Lisp. Every other buffer has the standard syntax. */
export const buffersOf = imageState(() => {
  const standardSyntax = makeStandardTable();
  const lispSyntax = makeLispTable(standardSyntax);
  const current = new TextBuffer("*scratch*", lispSyntax);
  return { standardSyntax, lispSyntax, current, byName: new Map([["*scratch*", current]]) };
});

export function currentBuffer(image: Image): TextBuffer {
  return buffersOf(image).current;
}

export function asPosition(value: Value): number {
  if (value instanceof Marker) return value.position;
  return typeof value === "bigint" ? Number(value) : asFixnum(value, "integer-or-marker-p");
}

export function positionOr(value: Value, missing: number): number {
  return value === NIL ? missing : asPosition(value);
}

/** Two accessible positions, the lower first. */
export function asRegion(buffer: TextBuffer, start: Value, end: Value): [from: number, to: number] {
  const [a, b] = [asPosition(start), asPosition(end)];
  if (buffer.clamp(a) !== a || buffer.clamp(b) !== b) throw argsOutOfRange(buffer, start, end);
  return a <= b ? [a, b] : [b, a];
}

/** The count that a command takes, which is 1 if it is nil. */
export function asCount(count: Value): number {
  return count === NIL ? 1 : asFixnum(count);
}
