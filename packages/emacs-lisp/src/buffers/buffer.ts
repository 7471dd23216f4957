// Buffers and markers. Positions count from 1, as in Lisp, so the character after position P is at index P - 1.
import { type LispSymbol, NIL, type Value } from "@situ-lisp/reader";
import { type Codes, codesOfText, makeString, SimpleString, textOfCodes } from "@situ-lisp/reader/internal";
import { bytesOf } from "../characters/codecs.ts";
import { annotate, annotationOf, multibyteCodes } from "../support/annotations.ts";
import { asFixnum } from "../support/arguments.ts";
import type { CharTable } from "../support/char-table.ts";
import { argsOutOfRange, error } from "../support/errors.ts";
import { OpaqueObject } from "../support/objects.ts";
import { PropertyRuns } from "../support/property-runs.ts";
import { GapText } from "./gap-text.ts";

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

/** Told of each change to a buffer's text or properties. */
export interface ChangeListener {
  /** May refuse the change, by throwing. */
  beforeChange(buffer: TextBuffer, from: number, to: number): void;
  /** Just before the text is replaced. */
  recordChange(buffer: TextBuffer, from: number, to: number, inserted: number): void;
  afterChange(buffer: TextBuffer, from: number, to: number, removed: number): void;
}

export interface Insertion {
  readonly properties?: PropertyRuns | undefined;
  readonly beforeMarkers?: boolean;
  /** Whether point ends up after the new text. */
  readonly takesPoint?: boolean;
}

export class TextBuffer extends OpaqueObject {
  readonly properties = new PropertyRuns();
  readonly text = new GapText();
  /** The values of its local variables, of which a void one has none. */
  readonly locals = new Map<LispSymbol, Value | undefined>();
  point = 1;
  /** The accessible part. */
  start = 1;
  end = 1;
  modified = false;
  /** Counts of all the changes, and what that count was when characters last changed. */
  tick = 1;
  characterTick = 1;
  isMultibyte = true;
  runsKillHooks = true;
  localMap: Value = NIL;
  latestEdit: Edit = { from: 1, removed: 0, inserted: 0, beforeMarkers: false };

  constructor(
    /** Nothing once the buffer has been killed. */
    public name: string | undefined,
    public syntax: CharTable,
    readonly listener: ChangeListener,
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

  /** With its properties. */
  substring(from: number, to: number): SimpleString {
    return annotate(
      new SimpleString(this.slice(from, to)),
      this.properties.slice(from - 1, to - 1),
      this.isMultibyte ? undefined : false,
    );
  }

  /** A string's codes as this buffer would hold them. */
  codesOf(string: SimpleString): Codes {
    return this.isMultibyte ? multibyteCodes(string) : bytesOf(string);
  }

  replace(from: number, to: number, codes: Codes, insertion: Insertion = {}): void {
    if (from === to && codes.length === 0) return;
    this.changing(from, to, codes.length, (start: number, end: number): void => {
      this.splice(start, end, codes, insertion);
      if (insertion.takesPoint) this.point = start + codes.length;
    });
  }

  /** Like `replace`, but point, markers and properties stay where they are, as far as the new text reaches. */
  overwrite(from: number, to: number, codes: Codes): void {
    if (
      codes.length === to - from &&
      this.slice(from, to).every((code: number, index: number) => code === codes[index])
    )
      return;
    this.changing(from, to, codes.length, (start: number, end: number): void => {
      const common = Math.min(end - start, codes.length);
      this.text.replace(start - 1, start - 1 + common, codes.slice(0, common));
      this.splice(start + common, end, codes.slice(common), {});
    });
  }

  insert(codes: Codes): void {
    this.replace(this.point, this.point, codes, { takesPoint: true });
  }

  insertString(string: SimpleString, beforeMarkers: boolean = false): void {
    const properties = annotationOf(string)?.properties;
    this.replace(this.point, this.point, this.codesOf(string), { properties, takesPoint: true, beforeMarkers });
  }

  /** Puts the same text, in the other representation, in the place of all that there is. That is no change. */
  reinterpret(codes: Codes, isMultibyte: boolean): void {
    this.isMultibyte = isMultibyte;
    const common = Math.min(this.text.length, codes.length);
    this.text.replace(0, common, codes.slice(0, common));
    this.splice(common + 1, this.end, codes.slice(common), {});
  }

  private changing(from: number, to: number, inserted: number, change: (from: number, to: number) => void): void {
    this.listener.beforeChange(this, from, to);
    // A hook may have shortened the text.
    const start = this.clamp(from);
    const end = this.clamp(to);
    this.listener.recordChange(this, start, end, inserted);
    change(start, end);
    this.modified = true;
    this.characterTick = ++this.tick;
    this.listener.afterChange(this, start, start + inserted, end - start);
  }

  private splice(from: number, to: number, codes: Codes, { properties, beforeMarkers = false }: Insertion): void {
    this.text.replace(from - 1, to - 1, codes);
    this.properties.replace(from - 1, to - 1, codes.length, properties);
    const edit: Edit = { from, removed: to - from, inserted: codes.length, beforeMarkers };
    this.latestEdit.next = edit;
    this.latestEdit = edit;
    this.point = positionAfter(edit, this.point, false);
    this.end += edit.inserted - edit.removed;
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
    this.insertString(makeString(text));
  }

  override consumeText(read: (text: string) => number): void {
    this.point = this.readFrom(this.point, read);
  }

  /** The position after what `read` used of the text from `position` on. */
  readFrom(position: number, read: (text: string) => number): number {
    const text = textOfCodes(
      this.slice(position, this.end).map((code: number) => (code > 0x10ffff ? code & 255 : code)),
    );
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
