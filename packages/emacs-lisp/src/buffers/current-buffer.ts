// An image's buffers, and what happens around a change to one: the test for read-only text, hooks, and the undo list.
import { car, type LispSymbol, listItems, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, SimpleString, startsWith } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { type Properties, propertyEntries, propertyIn, type Run, withProperty } from "../support/property-runs.ts";
import { el } from "../support/symbols.ts";
import { asRegion, type ChangeListener, TextBuffer } from "./buffer.ts";
import { makeLispTable, makeStandardTable } from "./syntax-table.ts";

const [BEFORE_CHANGE, AFTER_CHANGE, BUFFER_READ_ONLY] = [
  "before-change-functions",
  "after-change-functions",
  "buffer-read-only",
].map(el);
const [READ_ONLY, INHIBIT_READ_ONLY, UNDO_LIST, INHIBIT_HOOKS] = [
  "read-only",
  "inhibit-read-only",
  "buffer-undo-list",
  "inhibit-modification-hooks",
].map(el);

/** The properties that text gets from its neighbours if it is inserted at a position. */
export function stickyProperties({ properties, start, end }: TextBuffer, position: number): Properties {
  const [before, after] = [
    position > start ? properties.at(position - 2) : [],
    position < end ? properties.at(position - 1) : [],
  ];
  const names = (neighbour: Properties, marker: string, name: Value): boolean => {
    const listed = propertyIn(neighbour, el(marker)) ?? NIL;
    return listed instanceof Cons ? listItems(listed).includes(name) : listed !== NIL;
  };
  const neverSticky = ["front-sticky", "rear-nonsticky", "syntax-table", "display", "composition"].map(el);
  return [
    ...propertyEntries(after).filter(([name]) => names(after, "front-sticky", name)),
    ...propertyEntries(before).filter(([name]) => !names(before, "rear-nonsticky", name)),
  ].reduce(
    (all: Properties, [name, value]) => (neverSticky.includes(asSymbol(name)) ? all : withProperty(all, name, value)),
    [],
  );
}

class Changes implements ChangeListener {
  constructor(private readonly image: Image) {}

  beforeChange(buffer: TextBuffer, from: number, to: number): void {
    if (this.image.value(INHIBIT_READ_ONLY) === NIL) this.checkWritable(buffer, from, to);
    if (!buffer.modified) this.runHook(buffer, el("first-change-hook"));
    if (this.valueIn(buffer, BEFORE_CHANGE) !== NIL) this.runHook(buffer, BEFORE_CHANGE, from, to);
  }

  recordChange(buffer: TextBuffer, from: number, to: number, inserted: number): void {
    if (buffer.locals.get(UNDO_LIST) === T) return;
    if (from < to) recordForUndo(buffer, new Cons(buffer.substring(from, to), buffer.point === to ? -from : from));
    const latest = car(buffer.locals.get(UNDO_LIST) ?? NIL);
    if (latest instanceof Cons && typeof latest.car === "number" && latest.cdr === from) latest.cdr = from + inserted;
    else if (inserted > 0) recordForUndo(buffer, new Cons(from, from + inserted));
  }

  afterChange(buffer: TextBuffer, from: number, to: number, removed: number): void {
    if (this.valueIn(buffer, AFTER_CHANGE) !== NIL) this.runHook(buffer, AFTER_CHANGE, from, to, removed);
  }

  private checkWritable(buffer: TextBuffer, from: number, to: number): void {
    if (this.valueIn(buffer, BUFFER_READ_ONLY) !== NIL) throw signal("buffer-read-only", buffer);
    if (buffer.properties.isEmpty) return;
    const touched =
      from === to
        ? [stickyProperties(buffer, from)]
        : buffer.properties.pieces(from - 1, to - 1).map(({ properties }: Run) => properties);
    const reason = touched
      .map((each: Properties) => propertyIn(each, READ_ONLY) ?? NIL)
      .find((each: Value) => each !== NIL);
    if (reason !== undefined) throw signal("text-read-only", ...(reason instanceof SimpleString ? [reason] : []));
  }

  private valueIn(buffer: TextBuffer, name: LispSymbol): Value {
    return buffer === currentBuffer(this.image)
      ? this.image.value(name)
      : inBuffer(this.image, buffer, () => this.image.value(name));
  }

  private runHook(buffer: TextBuffer, hook: LispSymbol, ...args: Value[]): void {
    const { image } = this;
    if (this.valueIn(buffer, hook) === NIL || image.value(INHIBIT_HOOKS) !== NIL) return;
    inBuffer(image, buffer, () =>
      image.bind(INHIBIT_HOOKS, T, () => image.call(el("run-hook-with-args"), hook, ...args)),
    );
  }
}

export function recordForUndo(buffer: TextBuffer, entry: Value): void {
  const earlier = buffer.locals.get(UNDO_LIST) ?? NIL;
  if (earlier === T) return;
  const isFirst = !buffer.modified && !startsWith(car(earlier), T);
  buffer.locals.set(UNDO_LIST, new Cons(entry, isFirst ? new Cons(new Cons(T, 0), earlier) : earlier));
}

/** A program starts in `*scratch*`, which has the syntax of Emacs Lisp. Every other buffer has the standard syntax. */
export const buffersOf = imageState((image: Image) => {
  const standardSyntax = makeStandardTable();
  const [lispSyntax, listener] = [makeLispTable(standardSyntax), new Changes(image)];
  const current = new TextBuffer("*scratch*", lispSyntax, listener);
  return { standardSyntax, lispSyntax, listener, current, byName: new Map([["*scratch*", current]]) };
});

export function currentBuffer(image: Image): TextBuffer {
  return buffersOf(image).current;
}

export function inBuffer<Result>(image: Image, buffer: TextBuffer, body: () => Result): Result {
  const state = buffersOf(image);
  const outer = state.current;
  state.current = buffer;
  try {
    return body();
  } finally {
    if (outer.name !== undefined) state.current = outer;
  }
}

/** Replaces a region of the current buffer by what is made of its text, and gives the new length. */
export function convertRegion(
  image: Image,
  start: Value,
  end: Value,
  convert: (text: SimpleString) => SimpleString,
): number {
  const buffer = currentBuffer(image);
  const [from, to] = asRegion(buffer, start, end);
  const codes = buffer.codesOf(convert(buffer.substring(from, to)));
  buffer.replace(from, to, codes);
  return codes.length;
}
