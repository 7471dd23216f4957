// Walks along lists that end on a cycle, and that name the whole list when it turns out to be dotted.
import { NIL, type Nil, type Value } from "@situ-lisp/reader";
import { Cons, checkpointAt, measureList } from "@situ-lisp/reader/internal";
import { asInteger } from "../support/arguments.ts";
import { signal, wrongType } from "../support/errors.ts";

export type BinaryPredicate = (a: Value, b: Value) => boolean;

export const eq: BinaryPredicate = (a, b) => a === b;

/** The first tail whose first element passes the test. */
export function findTail(list: Value, passes: (element: Value) => boolean): Cons | Nil {
  let tail = list;
  let mark: Value = NIL;
  for (let count = 1; tail instanceof Cons; tail = tail.cdr, count++) {
    if (passes(tail.car)) return tail;
    checkpointAt(count);
    // A cycle returns to the cons that was marked at the last power of two.
    if (tail === mark) throw signal("circular-list", list);
    if ((count & (count - 1)) === 0) mark = tail;
  }
  if (tail !== NIL) throw wrongType("listp", list);
  return NIL;
}

/** For a list that may be dotted. */
export function refuseCycle(list: Value): void {
  if (list instanceof Cons && measureList(list) === undefined) throw signal("circular-list", list);
}

/** The first element that is a cons and passes the test. */
export function findPair(alist: Value, passes: (pair: Cons) => boolean): Value {
  return findTail(alist, (element: Value) => element instanceof Cons && passes(element)).car;
}

/** Unlinks the elements that pass the test. */
export function deleteFromList(list: Value, passes: (element: Value) => boolean): Value {
  const header = new Cons(NIL, list);
  let kept = header;
  findTail(list, (element: Value): boolean => {
    const cell = kept.cdr;
    if (!(cell instanceof Cons)) return true;
    if (passes(element)) kept.cdr = cell.cdr;
    else kept = cell;
    return false;
  });
  return header.cdr;
}

export function nthcdr(index: Value, list: Value): Value {
  const given = asInteger(index);
  let tail = list;
  let [mark, marked]: [Value, number] = [NIL, 0];
  for (let count = 0, wanted = Number(given); count < wanted; count++) {
    if (tail === NIL) return NIL;
    if (!(tail instanceof Cons)) throw wrongType("listp", list);
    if (tail === mark) return nthcdr(Number((BigInt(given) - BigInt(count)) % BigInt(count - marked)), tail);
    if ((count & (count - 1)) === 0) {
      mark = tail;
      marked = count;
    }
    tail = tail.cdr;
  }
  return tail;
}

/** The number of conses; for a circular list, at least the number of distinct ones. */
export function safeLength(list: Value): number {
  let length = 0;
  for (let tail = list, mark: Value = NIL; tail instanceof Cons && tail !== mark; tail = tail.cdr) {
    length++;
    if ((length & (length - 1)) === 0) mark = tail;
  }
  return length;
}
