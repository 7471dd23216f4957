// `mapcar` and its kin.

import { isLiteralFunction } from "@situ-lisp/expander/internal";
import { gensym, type LispFunction, type List, lisp, listItems, NIL, type Value } from "@situ-lisp/reader";
import { Cons, ListBuilder } from "@situ-lisp/reader/internal";
import { functionToRepeat, type Image } from "@situ-lisp/runtime/internal";
import { asList } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { nconc } from "./lists.ts";

export const mapping = new Section();

interface Mapper {
  readonly name: string;
  /** Whether the function receives elements or tails. */
  readonly over: "elements" | "tails";
  readonly results: "ignored" | "listed" | "joined";
}

const mappers: readonly Mapper[] = [
  { name: "mapc", over: "elements", results: "ignored" },
  { name: "mapcar", over: "elements", results: "listed" },
  { name: "mapcan", over: "elements", results: "joined" },
  { name: "mapl", over: "tails", results: "ignored" },
  { name: "maplist", over: "tails", results: "listed" },
  { name: "mapcon", over: "tails", results: "joined" },
];

/** Moves each of the tails on by one. */
function callOnAll(apply: LispFunction, tails: List[], takesTails: boolean): Value {
  const result = apply(...(takesTails ? tails : tails.map(({ car }: List) => car)));
  for (let index = 0; index < tails.length; index++) tails[index] = asList(tails[index].cdr);
  return result;
}

function mapLists(image: Image, { over, results }: Mapper, designator: Value, list: Value, others: Value[]): Value {
  const count = others.length + 1;
  const apply = count === 1 || count === 2 ? functionToRepeat(image, designator, count) : image.toFunction(designator);
  const takesTails = over === "tails";
  const collected = results === "ignored" ? undefined : new ListBuilder();
  if (count === 1) {
    for (let tail = asList(list); tail instanceof Cons; tail = asList(tail.cdr)) {
      const result = apply(takesTails ? tail : tail.car);
      collected?.add(result);
    }
  } else if (count === 2) {
    let a = asList(list);
    for (let b = asList(others[0]); a instanceof Cons && b instanceof Cons; a = asList(a.cdr), b = asList(b.cdr)) {
      const result = takesTails ? apply(a, b) : apply(a.car, b.car);
      collected?.add(result);
    }
  } else {
    for (const tails = [list, ...others].map(asList); !tails.includes(NIL); ) {
      const result = callOnAll(apply, tails, takesTails);
      collected?.add(result);
    }
  }
  if (collected === undefined) return list;
  return results === "listed" ? collected.finish() : nconc(listItems(collected.finish()));
}

/** The mapping as a loop, into which the compiler then moves a literal function, with any exits that it makes. */
function mappingLoop({ over, results }: Mapper, mapped: Value, lists: readonly Value[]): Value {
  const [head, last, again, done] = ["HEAD", "LAST", "AGAIN", "DONE"].map(gensym);
  const tails = lists.map(() => gensym("TAIL"));
  const call = lisp`(funcall ${mapped} ${tails.map((tail) => (over === "tails" ? tail : lisp`(car ${tail})`))})`;
  const collects = results !== "ignored";
  const collected = results === "joined" ? lisp`(%nconc-all (cdr ${head}))` : lisp`(cdr ${head})`;
  const result = collects ? collected : lists[0];
  return lisp`(let* (${tails.map((tail, index) => lisp`(${tail} ${lists[index]})`)}
                     ${collects ? [lisp`(${head} (cons nil nil))`, lisp`(${last} ${head})`] : []})
                (tagbody
                  ${again}
                  ${tails.map((tail) => lisp`(if (endp ${tail}) (go ${done}))`)}
                  ${collects ? lisp`(setq ${last} (funcall #'(setf cdr) (cons ${call} nil) ${last}))` : call}
                  ${tails.map((tail) => lisp`(setq ${tail} (cdr ${tail}))`)}
                  (go ${again})
                  ${done})
                ${result})`;
}

for (const mapper of mappers) {
  mapping.defineFunction(mapper.name, "function list &rest lists", (image, designator, list, lists) => {
    return mapLists(image, mapper, designator, list, lists);
  });
  mapping.defineTransform(mapper.name, "function list &rest lists", (call, mapped, list, lists) => {
    return isLiteralFunction(call, mapped) ? mappingLoop(mapper, mapped, [list, ...lists]) : undefined;
  });
}
