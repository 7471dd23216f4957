// The part of a sequence between two bounding indices. It is what lets one function serve lists and vectors.

import { isList, type List, listItems, NIL, type Value } from "@situ-lisp/reader";
import {
  Cons,
  checkpoint,
  checkpointAt,
  GeneralVector,
  LispArray,
  ListBuilder,
  listLength,
  SimpleVector,
  typeError,
} from "@situ-lisp/reader/internal";
import { asList } from "../support/arguments.ts";
import { boundingIndices, endIndex, startIndex } from "./bounds.ts";
import { Cursor } from "./cursor.ts";
import { viewOf } from "./extended-sequences.ts";

export type Sequence = List | LispArray;

export interface Span {
  readonly sequence: Sequence;
  readonly start: number;
  readonly length: number;
  /** A fresh array. */
  elements(): Value[];
  cursor(fromEnd?: boolean): Cursor;
  /** Whether an element is `eq` to the item. */
  includes(item: Value): boolean;
  /** A fresh sequence of the same kind. */
  copy(): Value;
  addTo(list: ListBuilder): void;
  /** Stores the elements in a vector from an index on, and gives the index after them. */
  copyTo(vector: SimpleVector, index: number): number;
  /** Overwrites elements from the start on, for as long as there are both values and room. */
  store(values: readonly Value[]): void;
  fill(value: Value): void;
}

export class VectorSpan implements Span {
  /** The end of the span in the storage. */
  readonly to: number;

  constructor(
    readonly sequence: LispArray,
    readonly start: number,
    readonly length: number,
    readonly storage: SimpleVector,
    /** The start of the span in the storage. */
    readonly from: number,
  ) {
    this.to = from + length;
  }

  elements(): Value[] {
    const { storage, from, to } = this;
    if (storage instanceof GeneralVector) return storage.items.slice(from, to);
    const elements: Value[] = [];
    for (let index = from; index < to; index++) elements.push(storage.get(index));
    return elements;
  }

  cursor(fromEnd: boolean = false): Cursor {
    const { storage, start } = this;
    const end = start + this.length;
    const offset = this.from - start;
    return fromEnd
      ? new Cursor(NIL, storage, offset, end, start - 1, -1)
      : new Cursor(NIL, storage, offset, start - 1, end, 1);
  }

  includes(item: Value): boolean {
    checkpoint(this.length);
    return this.storage.indexOf(item, this.from, this.to, 1) >= 0;
  }

  copy(): SimpleVector {
    return this.storage.slice(this.from, this.to);
  }

  addTo(list: ListBuilder): void {
    const { storage, to } = this;
    for (let index = this.from; index < to; index++) list.add(storage.get(index));
  }

  copyTo(vector: SimpleVector, index: number): number {
    vector.copyFrom(this.storage, this.from, index, this.length);
    return index + this.length;
  }

  store(values: readonly Value[]): void {
    const count = Math.min(values.length, this.length);
    for (let index = 0; index < count; index++) this.storage.set(this.from + index, values[index]);
  }

  fill(value: Value): void {
    this.storage.fill(value, this.from, this.to);
  }
}

/** A list is not measured unless it must be, so that a search that ends early costs only what it looks at. */
class ListSpan implements Span {
  constructor(
    readonly sequence: List,
    readonly start: number,
    /** Undefined when the span runs to the end of the list. */
    private readonly end: number | undefined,
    private readonly first: List,
  ) {}

  get length(): number {
    return this.end === undefined ? listLength(this.first) : this.end - this.start;
  }

  elements(): Value[] {
    if (this.end === undefined) return listItems(this.first);
    const elements: Value[] = [];
    const cursor = this.cursor();
    for (let element = cursor.next(); element !== undefined; element = cursor.next()) elements.push(element);
    return elements;
  }

  cursor(fromEnd: boolean = false): Cursor {
    const { start } = this;
    if (!fromEnd) return new Cursor(this.first, undefined, 0, start - 1, this.end ?? -1, 1);
    const elements = new GeneralVector(this.elements());
    return new Cursor(NIL, elements, 0 - start, start + elements.length, start - 1, -1);
  }

  includes(item: Value): boolean {
    let tail = this.first;
    for (let index = this.start; index !== this.end && tail instanceof Cons; index++, tail = asList(tail.cdr))
      if (tail.car === item) return true;
    return false;
  }

  copy(): Value {
    const copy = new ListBuilder();
    this.addTo(copy);
    return copy.finish();
  }

  addTo(list: ListBuilder): void {
    let tail: Value = this.first;
    for (let count = this.length; count > 0 && tail instanceof Cons; count--, tail = tail.cdr) list.add(tail.car);
  }

  copyTo(vector: SimpleVector, index: number): number {
    const end = index + this.length;
    let tail: Value = this.first;
    for (let next = index; next < end && tail instanceof Cons; next++, tail = tail.cdr) vector.set(next, tail.car);
    return end;
  }

  store(values: readonly Value[]): void {
    const count = Math.min(values.length, (this.end ?? Infinity) - this.start);
    let tail = this.first;
    for (let index = 0; index < count && tail instanceof Cons; index++, tail = asList(tail.cdr))
      tail.car = values[index];
  }

  fill(value: Value): void {
    let tail: Value = this.first;
    for (let count = this.length; count > 0 && tail instanceof Cons; count--, tail = tail.cdr) tail.car = value;
  }
}

export function asSequence(value: Value): Sequence {
  if (isList(value) || (value instanceof LispArray && value.rank === 1)) return value;
  const view = viewOf(value);
  if (view === undefined) throw typeError(value, "sequence");
  return view;
}

/** What follows the first `count` conses of a list, or nothing if it has fewer. */
export function tailAt(list: List, count: Value): List | undefined {
  if (typeof count !== "number" || count < 0) return undefined;
  let tail: Value = list;
  let index = 0;
  for (; index < count && tail instanceof Cons; index++, tail = tail.cdr) checkpointAt(index);
  const rest = asList(tail);
  return index === count ? rest : undefined;
}

function listSpan(list: List, start: Value, end: Value): Span {
  const first = tailAt(list, start);
  if (first !== undefined && typeof start === "number") {
    if (end === NIL) return new ListSpan(list, start, undefined, first);
    if (typeof end === "number" && tailAt(first, end - start) !== undefined)
      return new ListSpan(list, start, end, first);
  }
  // The bounds are wrong, and this says how.
  return listSpan(list, ...boundingIndices(start, end, listLength(list)));
}

function simpleSpan(vector: SimpleVector, start: Value | undefined, end: Value | undefined): VectorSpan {
  const to = endIndex(end, vector.length);
  const from = startIndex(start, to);
  return new VectorSpan(vector, from, to - from, vector, from);
}

export function vectorSpan(vector: LispArray, start?: Value, end?: Value): VectorSpan {
  if (vector instanceof SimpleVector) return simpleSpan(vector, start, end);
  const to = endIndex(end, vector.length);
  const from = startIndex(start, to);
  return new VectorSpan(vector, from, to - from, vector.storage, vector.storageOffset + from);
}

/** Checks a sequence argument and its bounding indices. */
export function spanOf(value: Value, start?: Value, end?: Value): Span {
  if (value instanceof SimpleVector) return simpleSpan(value, start, end);
  const sequence = asSequence(value);
  if (sequence instanceof LispArray) return vectorSpan(sequence, start, end);
  if (start === undefined && end === undefined) return new ListSpan(sequence, 0, undefined, sequence);
  return listSpan(sequence, start ?? 0, end ?? NIL);
}
