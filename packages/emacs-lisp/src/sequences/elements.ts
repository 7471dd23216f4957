// What the functions on sequences have in common: a sequence's elements go into an array, and a result comes out of one.

import { isList, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  BitVector,
  Cons,
  checkpoint,
  checkpointAt,
  fromBoolean,
  GeneralVector,
  listLength,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { holdsBytes, joinedString, unibyteString } from "../support/annotations.ts";
import { asCharacter, asFixnum } from "../support/arguments.ts";
import { argsOutOfRange, wrongType } from "../support/errors.ts";

/** A bool-vector is the core's bit vector. */
export type EmacsArray = GeneralVector | SimpleString | BitVector;

export function isArray(value: Value): value is EmacsArray {
  return value instanceof GeneralVector || value instanceof SimpleString || value instanceof BitVector;
}

export function isSequence(value: Value): boolean {
  return isList(value) || isArray(value);
}

export function asArray(value: Value, predicate: string = "arrayp"): EmacsArray {
  if (isArray(value)) return value;
  throw wrongType(predicate, value);
}

export function lengthOf(sequence: Value): number {
  return isList(sequence) ? listLength(sequence) : asArray(sequence, "sequencep").length;
}

/** A fresh array. */
export function elementsOf(sequence: Value): Value[] {
  if (isList(sequence)) return listItems(sequence);
  const array = asArray(sequence, "sequencep");
  checkpoint(array.length);
  if (array instanceof BitVector)
    return Array.from({ length: array.length }, (_, index: number) => fromBoolean(array.get(index) === 1));
  return array instanceof SimpleString ? Array.from(stringCodes(array)) : array.items.slice();
}

export function stringOf(characters: readonly Value[]): SimpleString {
  return new SimpleString(characters.map(asCharacter));
}

export function boolVectorOf(items: readonly Value[]): BitVector {
  return BitVector.where(items.length, (index: number) => items[index] !== NIL);
}

/** A new sequence of the same type as `model`. It may keep `items` for its storage. */
export function sequenceLike(model: Value, items: Value[]): Value {
  if (model instanceof SimpleString)
    return holdsBytes(model) && items.every((item: Value) => asCharacter(item) < 256)
      ? unibyteString(items.map(asCharacter))
      : stringOf(items);
  if (model instanceof BitVector) return boolVectorOf(items);
  return model instanceof GeneralVector ? new GeneralVector(items) : listOf(items);
}

/** The index must be in range. */
export function storeElement(array: EmacsArray, index: number, value: Value): void {
  if (array instanceof SimpleString) array.setCode(index, asCharacter(value));
  else array.set(index, array instanceof BitVector ? Number(value !== NIL) : value);
}

/** Overwrites a sequence with as many elements as it has, and returns it. */
export function storeElements(sequence: Value, items: readonly Value[]): Value {
  if (isArray(sequence)) for (let index = 0; index < items.length; index++) storeElement(sequence, index, items[index]);
  for (let tail = sequence, index = 0; tail instanceof Cons && index < items.length; tail = tail.cdr)
    tail.car = items[index++];
  return sequence;
}

/** The bounds that `substring` takes: nil for an end, and a negative index to count from the end. */
export function subarrayBounds(array: EmacsArray, from: Value, to: Value): [start: number, end: number] {
  const resolve = (bound: Value, missing: number): number => {
    const index = bound === NIL ? missing : asFixnum(bound, "integerp");
    return index < 0 ? index + array.length : index;
  };
  const [start, end] = [resolve(from, 0), resolve(to, array.length)];
  if (start < 0 || start > end || end > array.length) throw argsOutOfRange(array, from, to);
  return [start, end];
}

export function concatenateStrings(sequences: readonly Value[]): SimpleString {
  return joinedString(
    sequences.map((part: Value) => (part instanceof SimpleString ? part : stringOf(elementsOf(part)))),
  );
}

export function concatenateElements(sequences: readonly Value[]): Value[] {
  const all: Value[] = [];
  for (const sequence of sequences) for (const element of elementsOf(sequence)) all.push(element);
  return all;
}

/** Calls `visit` with the elements at each index that all the sequences have, until it returns a value. */
export function visitInParallel(
  sequences: readonly Value[],
  visit: (elements: Value[]) => Value | undefined,
): Value | undefined {
  // Lists are walked and not copied, because all but one of them may be circular.
  const tails = sequences.map((sequence: Value) => (isList(sequence) ? sequence : listOf(elementsOf(sequence))));
  const cells = (): Cons[] => tails.filter((tail: Value) => tail instanceof Cons);
  for (let current = cells(); current.length === tails.length; current = cells()) {
    const result = visit(current.map((cell: Cons) => cell.car));
    if (result !== undefined) return result;
    tails.splice(0, tails.length, ...current.map((cell: Cons) => (isList(cell.cdr) ? cell.cdr : NIL)));
  }
  return undefined;
}

export function mapInParallel(sequences: readonly Value[], map: (...elements: Value[]) => Value): Value[] {
  const results: Value[] = [];
  visitInParallel(sequences, (elements: Value[]): undefined => {
    checkpointAt(results.push(map(...elements)));
  });
  return results;
}
