// Measuring, indexing, copying, overwriting and reversing.

import { type List, NIL, type Value } from "@situ-lisp/reader";
import { Cons, indexError, LispArray, listLength, SimpleVector } from "@situ-lisp/reader/internal";
import { asIndex } from "../arrays/access.ts";
import { asList } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineShortCut, longestUnchecked } from "../support/short-cuts.ts";
import { endIndex, startIndex } from "./bounds.ts";
import { unviewed } from "./extended-sequences.ts";
import { asSequence, type Sequence, type Span, spanOf, tailAt, VectorSpan, vectorSpan } from "./span.ts";

export const basics = new Section();

function consAt(list: List, index: Value): Cons {
  const tail = tailAt(list, index);
  if (tail instanceof Cons) return tail;
  throw indexError(index, listLength(list) - 1);
}

function elementAt(sequence: Sequence, index: Value): Value {
  return sequence instanceof LispArray ? sequence.get(asIndex(index, sequence.length)) : consAt(sequence, index).car;
}

basics.defineFunction("length", "sequence", (_, argument) => {
  const sequence = asSequence(argument);
  return sequence instanceof LispArray ? sequence.length : listLength(sequence);
});

basics.defineFunction("elt", "sequence index", (_, sequence, index) => elementAt(asSequence(sequence), index));

basics.defineFunction("(setf elt)", "value sequence index", (_, value, argument, index) => {
  const sequence = asSequence(argument);
  if (sequence instanceof LispArray) sequence.set(asIndex(index, sequence.length), value);
  else consAt(sequence, index).car = value;
  return value;
});

basics.defineFunction("copy-seq", "sequence", (_, sequence) => unviewed(spanOf(sequence).copy()));
basics.defineFunction("subseq", "sequence start &optional end", (_, sequence, start, end) =>
  unviewed(spanOf(sequence, start, end).copy()),
);

/** Nothing for a sequence that is not a simple vector, or for bounds that are wrong. */
function simplePart(vector: Value, start: Value, end: Value = NIL): Value | undefined {
  if (!(vector instanceof SimpleVector && typeof start === "number")) return undefined;
  const { length } = vector;
  const last = end === NIL ? length : end;
  return typeof last === "number" && start >= 0 && start <= last && last <= length
    ? vector.slice(start, last)
    : undefined;
}

defineShortCut(basics, "subseq", simplePart, 1);
defineShortCut(basics, "copy-seq", (vector) => simplePart(vector, 0));

/** The source's elements that the target has room for. Neither is looked at beyond the end of the other. */
function elementsThatFit(target: Span, source: Span): Value[] {
  const elements: Value[] = [];
  const room = target.cursor();
  const cursor = source.cursor();
  for (let element = cursor.next(); element !== undefined && room.next() !== undefined; element = cursor.next())
    elements.push(element);
  return elements;
}

function replace(target: Span, source: Span): void {
  if (target instanceof VectorSpan && source instanceof VectorSpan) {
    target.storage.copyFrom(source.storage, source.from, target.from, Math.min(source.length, target.length));
  } else target.store(elementsThatFit(target, source));
}

basics.defineFunction("(setf subseq)", "new-sequence sequence start &optional end", (_, source, target, start, end) => {
  replace(spanOf(target, start, end), spanOf(source));
  return source;
});

basics.defineFunction("replace", "target source &key start1 end1 start2 end2", (_, target, source, keys) => {
  // Buffers are copied all the time, and need no spans.
  if (target instanceof SimpleVector && source instanceof SimpleVector) {
    const targetEnd = endIndex(keys.end1, target.length);
    const to = startIndex(keys.start1, targetEnd);
    const sourceEnd = endIndex(keys.end2, source.length);
    const from = startIndex(keys.start2, sourceEnd);
    target.copyFrom(source, from, to, Math.min(targetEnd - to, sourceEnd - from));
  } else replace(spanOf(target, keys.start1, keys.end1), spanOf(source, keys.start2, keys.end2));
  return target;
});

basics.defineFunction("fill", "sequence item &key start end", (_, sequence, item, { start, end }) => {
  spanOf(sequence, start, end).fill(item);
  return sequence;
});

function reverseVector(vector: LispArray): Value {
  const { storage, from, to } = vectorSpan(vector);
  storage.reverse(from, to);
  return unviewed(vector);
}

basics.defineFunction("reverse", "sequence", (_, argument) => {
  const sequence = asSequence(argument);
  if (sequence instanceof LispArray) return reverseVector(vectorSpan(sequence).copy());
  // Measuring refuses a circular list, which would otherwise fill the memory.
  listLength(sequence);
  let reversed: Value = NIL;
  for (let tail: Value = sequence; tail instanceof Cons; tail = tail.cdr) reversed = new Cons(tail.car, reversed);
  return reversed;
});

defineShortCut(basics, "reverse", (list) => {
  let reversed: Value = NIL;
  let tail = list;
  for (let count = 0; tail instanceof Cons && count < longestUnchecked; count++, tail = tail.cdr)
    reversed = new Cons(tail.car, reversed);
  return tail === NIL ? reversed : undefined;
});

basics.defineFunction("nreverse", "sequence", (_, argument) => {
  let rest = asSequence(argument);
  if (rest instanceof LispArray) return reverseVector(rest);
  let reversed: Value = NIL;
  while (rest instanceof Cons) {
    const cell: Cons = rest;
    rest = asList(cell.cdr);
    cell.cdr = reversed;
    reversed = cell;
  }
  return reversed;
});
