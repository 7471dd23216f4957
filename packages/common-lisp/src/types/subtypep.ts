import { isProperList, lisp, listItems, symbol, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { isComplete } from "../objects/inheritance.ts";
import { isSubclass } from "../objects/model.ts";
import { isCertainSubtype, isInhabited } from "./algebra.ts";
import { parseType, type Verdict } from "./cache.ts";
import { expandType } from "./derived-types.ts";
import { ANY } from "./real-types.ts";
import { complement, intersection, type Type } from "./type-tree.ts";

const FUNCTION = symbol("function");
const VALUES = symbol("values");

/** Whether two lists of argument or value types have one shape, and each type of the first is within the second's. */
function isNarrowerList(image: Image, narrow: Value, wide: Value): boolean {
  if (wide === ANY || !isProperList(narrow) || !isProperList(wide)) return wide === ANY;
  const [firsts, seconds] = [listItems(narrow), listItems(wide)];
  const isMarker = (item: Value): boolean =>
    item instanceof LispSymbol && item.standardIndex >= 0 && item.name.startsWith("&");
  let keyed = false;
  const isNarrower = (first: Value, second: Value): boolean => {
    keyed ||= first === symbol("&key");
    if (isMarker(first) || isMarker(second)) return first === second;
    if (!keyed) return second === ANY || (first !== ANY && subtypep(image, first, second)[0]);
    const named = first instanceof Cons && second instanceof Cons && first.car === second.car;
    return named && isNarrowerList(image, first.cdr, second.cdr);
  };
  return firsts.length === seconds.length && firsts.every((first, index) => isNarrower(first, seconds[index]));
}

/** A function type states what calls are made and what they return, so it narrows with its arguments and its values. */
function isNarrowerSignature(image: Image, first: Value, second: Value): boolean {
  const [narrow, wide] = [first, second].map((specifier: Value): Value[] | undefined => {
    const expanded = expandType(image.definitions, specifier);
    if (!startsWith(expanded, FUNCTION)) return undefined;
    const [, parameters = ANY, result = ANY] = listItems(expanded);
    if (result instanceof Cons && result.car === VALUES) return [parameters, result.cdr];
    return [parameters, result === ANY ? ANY : lisp`(${result})`];
  });
  return wide !== undefined && narrow?.every((types, index) => isNarrowerList(image, types, wide[index])) === true;
}

const withoutInstances: readonly Type["kind"][] = ["array", "reals", "characters", "symbol", "cons"];

function decide(image: Image, subtype: Type, supertype: Type): Verdict {
  if (subtype.kind === "class" && isComplete(subtype.class)) {
    // Verdicts on classes are not kept, so the common ones are given without a search.
    if (supertype.kind === "class") return isSubclass(subtype.class, supertype.class) ? "yes" : "no";
    if (withoutInstances.includes(supertype.kind)) return "no";
  }
  if (isCertainSubtype(image, subtype, supertype)) return "yes";
  return isInhabited(image, intersection(subtype, complement(supertype)), "certainly") ? "no" : "unknown";
}

export function subtypep(image: Image, first: Value, second: Value): [subtype: boolean, certain: boolean] {
  const subtype = parseType(image, first);
  const supertype = parseType(image, second);
  // The place of a class in the hierarchy can change, so a verdict that involves one is not kept.
  const known = subtype.verdicts?.get(supertype);
  const verdict = known ?? decide(image, subtype.type, supertype.type);
  if (known === undefined && subtype.isFixed && supertype.isFixed) {
    subtype.verdicts ??= new WeakMap();
    subtype.verdicts.set(supertype, verdict);
  }
  const holds = verdict === "yes" || (verdict === "unknown" && isNarrowerSignature(image, first, second));
  return [holds, holds || verdict === "no"];
}
