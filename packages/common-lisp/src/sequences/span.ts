// The part of a sequence between two bounding indices. It is what lets one function serve lists and vectors.
import {
  Cons,
  checkpointAt,
  eql,
  GeneralVector,
  isList,
  LispArray,
  type List,
  ListBuilder,
  listItems,
  listLength,
  NIL,
  type SimpleVector,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";
import { asList } from "../support/arguments.ts";
import { boundingIndices } from "./bounds.ts";

export type Sequence = List | LispArray;

/** `position` counts from the start of the whole sequence. True ends the search. */
export type Visitor = (element: Value, position: number) => boolean;

export interface Span {
  readonly sequence: Sequence;
  readonly start: number;
  readonly length: number;
  /** A fresh array. */
  elements(): Value[];
  /** The position of the first element that the visitor accepts, or -1. */
  search(visit: Visitor, fromEnd: boolean): number;
  /** The position of the first element that is `eql` to an item, or -1. */
  positionOf(item: Value, fromEnd: boolean): number;
  /** A fresh sequence of the same kind. */
  copy(): Value;
  /** Overwrites elements from the start on, for as long as there are both values and room. */
  store(values: readonly Value[]): void;
  fill(value: Value): void;
}

export class VectorSpan implements Span {
  readonly storage: SimpleVector;
  /** The indices of the span in the storage. */
  readonly from: number;
  readonly to: number;

  constructor(
    readonly sequence: LispArray,
    readonly start: number,
    readonly length: number,
  ) {
    this.storage = sequence.storage;
    this.from = sequence.storageOffset + start;
    this.to = this.from + length;
  }

  elements(): Value[] {
    const { storage, from, to } = this;
    if (storage instanceof GeneralVector) return storage.items.slice(from, to);
    const elements: Value[] = [];
    for (let index = from; index < to; index++) elements.push(storage.get(index));
    return elements;
  }

  search(visit: Visitor, fromEnd: boolean): number {
    const { storage, from, start, length } = this;
    const step = fromEnd ? -1 : 1;
    for (let index = fromEnd ? length - 1 : 0; index >= 0 && index < length; index += step) {
      if (visit(storage.get(from + index), start + index)) return start + index;
    }
    return -1;
  }

  positionOf(item: Value, fromEnd: boolean): number {
    return this.search((element) => eql(item, element), fromEnd);
  }

  copy(): SimpleVector {
    return this.storage.slice(this.from, this.to);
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
    this.search((element) => elements.push(element) < 0, false);
    return elements;
  }

  search(visit: Visitor, fromEnd: boolean): number {
    const { start, end = -1 } = this;
    if (fromEnd) {
      const index = this.elements().findLastIndex((element: Value, index: number) => visit(element, start + index));
      return index < 0 ? -1 : start + index;
    }
    let tail: Value = this.first;
    for (let position = start; position !== end; position++, tail = tail.cdr) {
      if (!(tail instanceof Cons)) {
        asList(tail);
        break;
      }
      checkpointAt(position);
      if (visit(tail.car, position)) return position;
    }
    return -1;
  }

  positionOf(item: Value, fromEnd: boolean): number {
    return this.search((element) => eql(item, element), fromEnd);
  }

  copy(): Value {
    const copy = new ListBuilder();
    let tail: Value = this.first;
    for (let count = this.length; count > 0 && tail instanceof Cons; count--, tail = tail.cdr) copy.add(tail.car);
    return copy.finish();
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
  throw typeError(value, "sequence");
}

/** What follows the first `count` conses of a list, or nothing if it has fewer. */
export function tailAt(list: List, count: Value): List | undefined {
  if (typeof count !== "number" || count < 0) return undefined;
  let tail = list;
  for (let index = 0; index < count; index++) {
    if (!(tail instanceof Cons)) return undefined;
    tail = asList(tail.cdr);
  }
  return tail;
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

export function vectorSpan(vector: LispArray, start?: Value, end?: Value): VectorSpan {
  if (start === undefined && end === undefined) return new VectorSpan(vector, 0, vector.length);
  const [from, to] = boundingIndices(start, end, vector.length);
  return new VectorSpan(vector, from, to - from);
}

/** Checks a sequence argument and its bounding indices. */
export function spanOf(value: Value, start?: Value, end?: Value): Span {
  const sequence = asSequence(value);
  return sequence instanceof LispArray ? vectorSpan(sequence, start, end) : listSpan(sequence, start ?? 0, end ?? NIL);
}
