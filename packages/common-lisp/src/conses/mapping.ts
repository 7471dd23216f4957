// `mapcar` and its kin.
import { isLiteralFunction } from "@situ-lisp/expander/internal";
import { Cons, gensym, ListBuilder, lisp, type Value } from "@situ-lisp/reader/internal";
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

function mapLists({ over, results }: Mapper, apply: (...args: Value[]) => Value, lists: readonly Value[]): Value {
  const listed = new ListBuilder();
  const joined: Value[] = [];
  for (
    let tails = lists.map(asList);
    tails.every((tail) => tail instanceof Cons);
    tails = tails.map(({ cdr }) => asList(cdr))
  ) {
    const result = apply(...(over === "tails" ? tails : tails.map(({ car }) => car)));
    if (results === "listed") listed.add(result);
    else if (results === "joined") joined.push(result);
  }
  return results === "ignored" ? lists[0] : results === "listed" ? listed.finish() : nconc(joined);
}

/** The mapping as a loop, into which the compiler then moves a literal function, with any exits that it makes. */
function mappingLoop({ over, results }: Mapper, mapped: Value, lists: readonly Value[]): Value {
  const [head, last, again, done] = ["HEAD", "LAST", "AGAIN", "DONE"].map(gensym);
  const tails = lists.map(() => gensym("TAIL"));
  const call = lisp`(funcall ${mapped} ${tails.map((tail) => (over === "tails" ? tail : lisp`(car ${tail})`))})`;
  const collects = results === "listed";
  return lisp`(let* (${tails.map((tail, index) => lisp`(${tail} ${lists[index]})`)}
                     ${collects ? [lisp`(${head} (cons nil nil))`, lisp`(${last} ${head})`] : []})
                (tagbody
                  ${again}
                  ${tails.map((tail) => lisp`(if (endp ${tail}) (go ${done}))`)}
                  ${collects ? lisp`(setq ${last} (funcall #'(setf cdr) (cons ${call} nil) ${last}))` : call}
                  ${tails.map((tail) => lisp`(setq ${tail} (cdr ${tail}))`)}
                  (go ${again})
                  ${done})
                ${collects ? lisp`(cdr ${head})` : lists[0]})`;
}

for (const mapper of mappers) {
  mapping.defineFunction(mapper.name, "function list &rest lists", (image, designator, list, lists) => {
    return mapLists(mapper, image.toFunction(designator), [list, ...lists]);
  });
  if (mapper.results === "joined") continue;
  mapping.defineTransform(mapper.name, "function list &rest lists", (call, mapped, list, lists) => {
    return isLiteralFunction(call, mapped) ? mappingLoop(mapper, mapped, [list, ...lists]) : undefined;
  });
}
