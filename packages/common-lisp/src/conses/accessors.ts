// Conses, and the functions that reach into them.

import { car, cdr, isList, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, checkpointAt } from "@situ-lisp/reader/internal";
import { asCons, asCount, asList } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";

export const accessors = new Section();

accessors.defineFunction("cons", "car cdr", (_, first, rest) => new Cons(first, rest));
accessors.defineFunction("consp", "object", (_, object) => object instanceof Cons);
accessors.defineFunction("atom", "object", (_, object) => !(object instanceof Cons));
accessors.defineFunction("listp", "object", (_, object) => isList(object));
accessors.defineFunction("null", "object", (_, object) => object === NIL);
accessors.defineFunction("endp", "list", (_, list) => asList(list) === NIL);

function store(cons: Value, field: "car" | "cdr", value: Value): Value {
  asCons(cons)[field] = value;
  return value;
}

accessors.defineFunction("car", "list", (_, list) => car(list));
accessors.defineFunction("cdr", "list", (_, list) => cdr(list));
accessors.defineFunction("(setf car)", "value cons", (_, value, cons) => store(cons, "car", value));
accessors.defineFunction("(setf cdr)", "value cons", (_, value, cons) => store(cons, "cdr", value));

for (const [name, field] of [
  ["rplaca", "car"],
  ["rplacd", "cdr"],
] as const) {
  accessors.defineFunction(name, "cons object", (_, cons, object) => {
    store(cons, field, object);
    return cons;
  });
}

/** Defines a composition of `car` and `cdr`. `path` has a letter for each, outermost first, as in "cadr". */
function defineComposition(name: string, path: string): void {
  const [outer, ...inner] = [...path].map((letter: string) => (letter === "a" ? "car" : "cdr"));
  const descend = (list: Value): Value =>
    inner.reduceRight((part, field) => (field === "car" ? car(part) : cdr(part)), list);
  const descendingForm = (list: Value): Value =>
    inner.reduceRight((form, field) => lisp`(${symbol(field)} ${form})`, list);
  accessors.defineFunction(name, "list", (_, list) => (outer === "car" ? car : cdr)(descend(list)));
  accessors.defineFunction(`(setf ${name})`, "value list", (_, value, list) => store(descend(list), outer, value));
  accessors.defineTransform(name, "list", (_, list) => lisp`(${symbol(outer)} ${descendingForm(list)})`);
  accessors.defineTransform(`(setf ${name})`, "value list", (_, value, list) => {
    return lisp`(funcall #'(setf ${symbol(outer)}) ${value} ${descendingForm(list)})`;
  });
}

function paths(length: number): string[] {
  return length === 0 ? [""] : paths(length - 1).flatMap((path: string) => [`a${path}`, `d${path}`]);
}

for (const path of [2, 3, 4].flatMap(paths)) defineComposition(`c${path}r`, path);

const ordinals = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
for (const [index, name] of ordinals.entries()) defineComposition(name, `a${"d".repeat(index)}`);
defineComposition("rest", "d");

export function nthcdr(count: number, list: Value): Value {
  let tail: Value = asList(list);
  for (let remaining = count; remaining > 0 && tail !== NIL; remaining--, tail = cdr(tail)) checkpoint();
  return tail;
}

accessors.defineFunction("nthcdr", "n list", (_, n, list) => nthcdr(asCount(n), list));
accessors.defineFunction("nth", "n list", (_, n, list) => car(nthcdr(asCount(n), list)));
accessors.defineFunction("(setf nth)", "value n list", (_, value, n, list) =>
  store(nthcdr(asCount(n), list), "car", value),
);

defineShortCut(accessors, "nth", (n, list) => {
  if (typeof n !== "number" || n < 0) return undefined;
  let tail = list;
  for (let turn = 0; turn < n && tail instanceof Cons; turn++, tail = tail.cdr) checkpointAt(turn);
  return tail instanceof Cons ? tail.car : undefined;
});
