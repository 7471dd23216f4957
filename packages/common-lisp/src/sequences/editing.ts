// Removing and substituting. Each function first chooses positions, in ascending order, and then acts on them.

import { isInteger, type List, lisp, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, isTrue, LispArray, ListBuilder, listLength, typeError } from "@situ-lisp/reader/internal";
import { type Image, makeHashTable, type StandardTestName } from "@situ-lisp/runtime/internal";
import { hasFillPointer } from "../arrays/fill-pointers.ts";
import { allocateVector } from "../arrays/storage.ts";
import {
  type Comparison,
  comparison,
  keyFunction,
  keysOf,
  type Matcher,
  shortestHashed,
  standardTestName,
  type TestKeys,
  variants,
} from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { unviewed } from "./extended-sequences.ts";
import { asSequence, type Sequence, type Span, spanOf } from "./span.ts";

export const editing = new Section();

type Positions = readonly number[];

interface Selection {
  readonly start: Value | undefined;
  readonly end: Value | undefined;
  readonly fromEnd: Value | undefined;
  readonly count: Value | undefined;
}

function matchingPositions(
  sequence: Value,
  matcher: Matcher,
  { start, end, fromEnd, count = NIL }: Selection,
): Positions {
  const span = spanOf(sequence, start, end);
  if (count !== NIL && !isInteger(count)) throw typeError(count, lisp`(or integer null)`);
  const limit = isInteger(count) ? Number(count) : span.length;
  const positions: number[] = [];
  const backwards = isTrue(fromEnd);
  const cursor = span.cursor(backwards);
  while (positions.length < limit && cursor.seek(matcher) !== undefined) positions.push(cursor.position);
  return backwards ? positions.reverse() : positions;
}

/** Copies the elements that are not at these positions to the start of the target, which may be the vector itself. */
function copyOthers(vector: LispArray, positions: Positions, target: LispArray): LispArray {
  const { storage: source, storageOffset: sourceOffset, length } = vector;
  const { storage, storageOffset: offset } = target;
  let from = 0;
  for (let removed = 0; removed <= positions.length; removed++) {
    const to = removed < positions.length ? positions[removed] : length;
    if (to > from) storage.copyFrom(source, sourceOffset + from, offset + from - removed, to - from);
    from = to + 1;
  }
  return target;
}

/** The result shares nothing with the argument, as programs often go on to sort it. */
function removeAt(sequence: Sequence, positions: Positions): Value {
  if (sequence instanceof LispArray)
    return unviewed(
      copyOthers(sequence, positions, allocateVector(sequence.elementType, sequence.length - positions.length)),
    );
  const kept = new ListBuilder();
  // Measuring refuses a dotted or circular list.
  listLength(sequence);
  let tail: Value = sequence;
  for (let position = 0, next = 0; tail instanceof Cons; position++, tail = tail.cdr) {
    if (next < positions.length && positions[next] === position) next++;
    else kept.add(tail.car);
  }
  return kept.finish();
}

function unlinkAt(list: List, positions: Positions): Value {
  const header = new Cons(NIL, list);
  let previous = header;
  for (let position = 0, next = 0; next < positions.length && previous.cdr instanceof Cons; position++) {
    if (positions[next] === position) {
      previous.cdr = previous.cdr.cdr;
      next++;
    } else previous = previous.cdr;
  }
  return header.cdr;
}

function deleteAt(sequence: Sequence, positions: Positions): Value {
  if (positions.length === 0) return unviewed(sequence);
  if (!(sequence instanceof LispArray)) return unlinkAt(sequence, positions);
  if (!hasFillPointer(sequence)) return removeAt(sequence, positions);
  copyOthers(sequence, positions, sequence);
  sequence.fillPointer -= positions.length;
  return sequence;
}

function storeAt(sequence: Sequence, positions: Positions, value: Value): Value {
  if (sequence instanceof LispArray) for (const position of positions) sequence.set(position, value);
  let tail: Value = sequence;
  for (let position = 0, next = 0; next < positions.length && tail instanceof Cons; position++, tail = tail.cdr) {
    if (positions[next] !== position) continue;
    tail.car = value;
    next++;
  }
  return unviewed(sequence);
}

/** Tells by its index whether an item has a match that is kept in its place. */
type DuplicateTest = (index: number) => boolean;

function pairwiseDuplicates(items: readonly Value[], same: Comparison, keepsFirst: boolean): DuplicateTest {
  return (index) => {
    checkpoint(items.length);
    const end = keepsFirst ? index : items.length;
    for (let other = keepsFirst ? 0 : index + 1; other < end; other++) {
      if (same(items[Math.min(index, other)], items[Math.max(index, other)])) return true;
    }
    return false;
  };
}

function hashedDuplicates(items: readonly Value[], test: StandardTestName, keepsFirst: boolean): DuplicateTest {
  const survivors = makeHashTable(test);
  for (let count = 0; count < items.length; count++) {
    const index = keepsFirst ? items.length - 1 - count : count;
    survivors.set(items[index], index);
  }
  return (index) => survivors.get(items[index]) !== index;
}

function duplicatePositions(image: Image, span: Span, keys: TestKeys, keepsFirst: boolean): Positions {
  const items = keysOf(keyFunction(image, keys.key), span.elements());
  const test = keys.testNot === undefined && items.length >= shortestHashed ? standardTestName(keys.test) : undefined;
  const isDuplicate =
    test === undefined
      ? pairwiseDuplicates(items, comparison(image, keys.test, keys.testNot), keepsFirst)
      : hashedDuplicates(items, test, keepsFirst);
  const positions: number[] = [];
  for (let index = 0; index < items.length; index++) if (isDuplicate(index)) positions.push(span.start + index);
  return positions;
}

/** Removing from the whole of a list, which is the common case, takes one pass. */
function removeFromList(list: Cons, matcher: Matcher): Value {
  const kept = new ListBuilder();
  let tail: Value = list;
  for (let count = listLength(list); count > 0 && tail instanceof Cons; count--, tail = tail.cdr)
    if (!matcher.matches(tail.car)) kept.add(tail.car);
  return kept.finish();
}

function deleteFromList(list: Cons, matcher: Matcher): Value {
  const header = new Cons(NIL, list);
  let previous = header;
  for (let count = listLength(list); count > 0 && previous.cdr instanceof Cons; count--) {
    const cell: Cons = previous.cdr;
    if (matcher.matches(cell.car)) previous.cdr = cell.cdr;
    else previous = cell;
  }
  return header.cdr;
}

function selectsAll({ start, end, fromEnd, count }: Selection): boolean {
  return start === undefined && end === undefined && fromEnd === undefined && count === undefined;
}

const removers = [
  { name: "remove", remove: removeAt, removeAll: removeFromList },
  { name: "delete", remove: deleteAt, removeAll: deleteFromList },
] as const;

for (const { name, remove } of removers) {
  editing.defineFunction(
    `${name}-duplicates`,
    "sequence &key from-end test test-not start end key",
    (image, sequence, keys) => {
      const span = spanOf(sequence, keys.start, keys.end);
      return remove(span.sequence, duplicatePositions(image, span, keys, isTrue(keys.fromEnd)));
    },
  );
}

for (const { suffix, subject, testKeys, matcher } of variants) {
  const parameters = `${subject} sequence &key from-end start end count ${testKeys}` as const;
  for (const { name, remove, removeAll } of removers) {
    editing.defineFunction(`${name}${suffix}`, parameters, (image, item, sequence, keys: Selection & TestKeys) => {
      const unwanted = matcher(image, item, keys.key, keys.test, keys.testNot);
      if (sequence === NIL && selectsAll(keys)) return NIL;
      if (sequence instanceof Cons && selectsAll(keys)) return removeAll(sequence, unwanted);
      return remove(asSequence(sequence), matchingPositions(sequence, unwanted, keys));
    });
  }
  for (const prefix of ["", "n"]) {
    editing.defineFunction(
      `${prefix}substitute${suffix}`,
      `new-item ${parameters}`,
      (image, value, item, sequence, keys: Selection & TestKeys) => {
        const positions = matchingPositions(sequence, matcher(image, item, keys.key, keys.test, keys.testNot), keys);
        return storeAt(asSequence(prefix === "n" ? sequence : spanOf(sequence).copy()), positions, value);
      },
    );
  }
}
