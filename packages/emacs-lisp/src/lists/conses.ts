// Building lists and taking them apart.

import { car, cdr, isList, list, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, GeneralVector, ListBuilder, listOnto, measureList } from "@situ-lisp/reader/internal";
import { compareNumbers, product, sum } from "../numbers/arithmetic.ts";
import { elementsOf, lengthOf, sequenceLike } from "../sequences/elements.ts";
import { asCons, asFixnum, asNatural } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { nthcdr, safeLength } from "./traversal.ts";

export const conses = new Section();

conses.defineFunction("cons", "car cdr", (_, first, rest) => new Cons(first, rest));
conses.defineFunction("list", "&rest objects", (_, objects) => listOf(objects));
conses.defineFunction("consp", "object", (_, object) => object instanceof Cons);
conses.defineFunction("atom", "object", (_, object) => !(object instanceof Cons));
conses.defineFunction("listp", "object", (_, object) => isList(object));
conses.defineFunction("nlistp", "object", (_, object) => !isList(object));
conses.defineFunction("car", "list", (_, list) => car(list));
conses.defineFunction("cdr", "list", (_, list) => cdr(list));
conses.defineFunction("car-safe", "object", (_, object) => (object instanceof Cons ? object.car : NIL));
conses.defineFunction("cdr-safe", "object", (_, object) => (object instanceof Cons ? object.cdr : NIL));

conses.defineFunction("setcar", "cell object", (_, cell, object) => {
  asCons(cell).car = object;
  return object;
});

conses.defineFunction("setcdr", "cell object", (_, cell, object) => {
  asCons(cell).cdr = object;
  return object;
});

conses.defineAlias("rplaca", "setcar");
conses.defineAlias("rplacd", "setcdr");

function paths(length: number): string[] {
  return length === 0 ? [""] : paths(length - 1).flatMap((path: string) => [`a${path}`, `d${path}`]);
}

for (const path of [2, 3, 4].flatMap(paths)) {
  const steps = [...path].map((letter: string) => (letter === "a" ? car : cdr));
  conses.defineFunction(`c${path}r`, "list", (_, list) => steps.reduceRight((part: Value, step) => step(part), list));
  if (path.length > 2) conses.defineAlias(`cl-c${path}r`, `c${path}r`);
}

conses.defineFunction("nthcdr", "n list", (_, n, list) => nthcdr(n, list));
conses.defineFunction("nth", "n list", (_, n, list) => car(nthcdr(n, list)));
conses.defineFunction("safe-length", "list", (_, list) => safeLength(list));

conses.defineFunction("proper-list-p", "object", (_, object) => {
  const measure = measureList(object);
  return measure?.tail === NIL && measure.length;
});

conses.defineFunction("last", "list &optional n", (_, list, n) => {
  const count = n === NIL ? 1 : asFixnum(n, "number-or-marker-p");
  return count >= 0 && nthcdr(safeLength(list) - count, list);
});

function dropLast(list: Value, n: Value): Value {
  const kept = lengthOf(list) - (n === NIL ? 1 : asFixnum(n, "number-or-marker-p"));
  if (kept <= 0) return NIL;
  const last = nthcdr(kept - 1, list);
  if (last instanceof Cons) last.cdr = NIL;
  return list;
}

conses.defineFunction("nbutlast", "list &optional n", (_, list, n) => dropLast(list, n));
conses.defineFunction("butlast", "list &optional n", (_, list, n) =>
  n !== NIL && compareNumbers(n, 0) <= 0 ? list : dropLast(sequenceLike(list, elementsOf(list)), n),
);

conses.defineFunction("make-list", "length init", (_, length, init) => listOf(copiesOf(init, asNatural(length))));
conses.defineFunction("ensure-list", "object", (_, object) => (isList(object) ? object : list(object)));

conses.defineFunction("append", "&rest sequences", (_, sequences) => {
  const last = sequences.pop() ?? NIL;
  return sequences.map(elementsOf).reduceRight((tail: Value, items: Value[]) => listOnto(items, tail), last);
});

export function joinLists(lists: readonly Value[]): Value {
  const header = new Cons(NIL, NIL);
  let last = header;
  lists.forEach((list: Value, index: number): void => {
    last.cdr = list;
    if (list === NIL || index === lists.length - 1) return;
    const measure = measureList(asCons(list));
    if (measure === undefined) throw signal("circular-list", list);
    last = asCons(nthcdr(measure.length - 1, list));
  });
  return header.cdr;
}

conses.defineFunction("nconc", "&rest lists", (_, lists) => joinLists(lists));

conses.defineFunction("number-sequence", "from &optional to step", (_, from, to, given) => {
  if (to === NIL || compareNumbers(from, to) === 0) return list(from);
  const step = given === NIL ? 1 : given;
  const direction = compareNumbers(step, 0);
  if (direction === 0) throw error`The increment can not be zero`;
  const numbers = new ListBuilder();
  // Multiplying keeps the rounding errors of a float step from adding up.
  for (let next = from, count = 1; compareNumbers(next, to) * direction <= 0; next = sum(from, product(count++, step)))
    numbers.add(next);
  return numbers.finish();
});

function copyTree(tree: Value, vectors: boolean): Value {
  if (vectors && tree instanceof GeneralVector)
    return new GeneralVector(tree.items.map((item: Value) => copyTree(item, vectors)));
  if (!(tree instanceof Cons)) return tree;
  if (measureList(tree) === undefined) throw signal("circular-list", tree);
  const copy = new ListBuilder();
  let tail: Value = tree;
  for (; tail instanceof Cons; tail = tail.cdr) copy.add(copyTree(tail.car, vectors));
  return copy.finish(copyTree(tail, vectors));
}

conses.defineFunction("copy-tree", "tree &optional vectors", (_, tree, vectors) => copyTree(tree, vectors !== NIL));

conses.defineFunction("copy-alist", "alist", (_, alist) =>
  listOf(elementsOf(alist).map((pair: Value) => (pair instanceof Cons ? new Cons(pair.car, pair.cdr) : pair))),
);

conses.defineFunction("flatten-tree", "tree", (_, tree) => {
  const leaves = new ListBuilder();
  const pending = [tree];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (part instanceof Cons) pending.push(part.cdr, part.car);
    else if (part !== NIL) leaves.add(part);
  }
  return leaves.finish();
});
conses.defineAlias("flatten-list", "flatten-tree");

conses.defineFunction("car-less-than-car", "a b", (image, a, b) => image.call(el("<"), car(a), car(b)));
