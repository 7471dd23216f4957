// Measuring, indexing, copying, overwriting and reversing.

import { type List, NIL, type Value } from "@situ-lisp/reader";
import { Cons, indexError, LispArray, listLength, SimpleString } from "@situ-lisp/reader/internal";
import { asIndex } from "../arrays/access.ts";
import { asList } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";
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

defineShortCut(basics, "subseq", (string, start, end) => {
  if (!(string instanceof SimpleString && typeof start === "number" && typeof end === "number")) return undefined;
  return start >= 0 && start <= end && end <= string.length ? string.slice(start, end) : undefined;
});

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
  replace(spanOf(target, keys.start1, keys.end1), spanOf(source, keys.start2, keys.end2));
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
