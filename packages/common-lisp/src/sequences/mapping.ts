import { type LispFunction, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, isTrue, LispArray, ListBuilder } from "@situ-lisp/reader/internal";
import { functionToRepeat, type Image } from "@situ-lisp/runtime/internal";
import { hasFillPointer } from "../arrays/fill-pointers.ts";
import { applyKey, keyFunction } from "../support/matching.ts";
import { Section } from "../support/section.ts";
import type { Cursor } from "./cursor.ts";
import { sequenceOfType } from "./result-types.ts";
import { asSequence, spanOf } from "./span.ts";

export const mapping = new Section();

const LIST = symbol("list");

/** Calls a function on successive elements of sequences. Lists are not measured first, so all but one may be circular. */
class Calls {
  private readonly apply: LispFunction;
  private readonly cursors: Cursor[] = [];

  constructor(image: Image, designator: Value, first: Value | undefined, others: readonly Value[]) {
    const count = others.length + (first === undefined ? 0 : 1);
    this.apply = count === 1 || count === 2 ? functionToRepeat(image, designator, count) : image.toFunction(designator);
    if (first !== undefined) this.cursors = [spanOf(first).cursor()];
    for (const sequence of others) this.cursors.push(spanOf(sequence).cursor());
  }

  /** The result of the next call, or nothing if a sequence has run out. */
  next(): Value | undefined {
    const { apply, cursors } = this;
    if (cursors.length === 0 || cursors.length > 2) return this.nextOfAny();
    const first = cursors[0].next();
    if (first === undefined) return undefined;
    if (cursors.length === 1) return apply(first);
    const second = cursors[1].next();
    return second === undefined ? undefined : apply(first, second);
  }

  private nextOfAny(): Value | undefined {
    const { apply, cursors } = this;
    const args: Value[] = [];
    for (const cursor of cursors) {
      const element = cursor.next();
      if (element === undefined) return undefined;
      args.push(element);
    }
    return apply(...args);
  }
}

mapping.defineFunction(
  "map",
  "result-type function sequence &rest sequences",
  (image, type, designator, first, others) => {
    const calls = new Calls(image, designator, first, others);
    if (type === NIL) {
      while (calls.next() !== undefined);
      return NIL;
    }
    if (type === LIST) {
      const list = new ListBuilder();
      for (let result = calls.next(); result !== undefined; result = calls.next()) list.add(result);
      return list.finish();
    }
    const results: Value[] = [];
    for (let result = calls.next(); result !== undefined; result = calls.next()) results.push(result);
    return sequenceOfType(image, type, results);
  },
);

mapping.defineFunction("map-into", "result function &rest sequences", (image, argument, designator, sequences) => {
  const target = asSequence(argument);
  const calls = new Calls(image, designator, undefined, sequences);
  const room = target instanceof LispArray ? target.size : spanOf(target).length;
  let tail: Value = target;
  let count = 0;
  for (; count < room; count++) {
    const result = calls.next();
    if (result === undefined) break;
    if (tail instanceof Cons) {
      tail.car = result;
      tail = tail.cdr;
    } else if (tail instanceof LispArray) tail.set(count, result);
  }
  if (hasFillPointer(target)) target.fillPointer = count;
  return argument;
});

mapping.defineFunction(
  "reduce",
  "function sequence &key key from-end start end initial-value",
  (image, designator, sequence, keys) => {
    const combine = functionToRepeat(image, designator, 2);
    const key = keyFunction(image, keys.key);
    const fromEnd = isTrue(keys.fromEnd);
    const cursor = spanOf(sequence, keys.start, keys.end).cursor(fromEnd);
    let result = keys.initialValue;
    for (let element = cursor.next(); element !== undefined; element = cursor.next()) {
      const next = applyKey(key, element);
      if (result === undefined) result = next;
      else result = fromEnd ? combine(next, result) : combine(result, next);
    }
    return result ?? image.toFunction(designator)();
  },
);

interface Quantifier {
  readonly name: string;
  /** The truth of the predicate's result that settles the answer. */
  readonly settledBy: boolean;
  /** The answer when no element settles it. Otherwise it is the opposite, or for `some` the predicate's result. */
  readonly otherwise: boolean;
}

export const quantifiers: readonly Quantifier[] = [
  { name: "some", settledBy: true, otherwise: false },
  { name: "every", settledBy: false, otherwise: true },
  { name: "notany", settledBy: true, otherwise: true },
  { name: "notevery", settledBy: false, otherwise: false },
];

for (const { name, settledBy, otherwise } of quantifiers) {
  mapping.defineFunction(name, "predicate sequence &rest sequences", (image, designator, first, others) => {
    const calls = new Calls(image, designator, first, others);
    for (let result = calls.next(); result !== undefined; result = calls.next())
      if ((result !== NIL) === settledBy) return name === "some" ? result : !otherwise;
    return otherwise;
  });
}
