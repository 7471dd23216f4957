// Association lists and property lists.
import { car, cdr, list, NIL, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import { sameText, stringOrSymbolCodes } from "../strings/comparison.ts";
import { equal } from "../support/equality.ts";
import { signal, wrongType } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { binaryPredicateOf } from "./sets.ts";
import { type BinaryPredicate, deleteFromList, eq, findPair, findTail } from "./traversal.ts";

export const associations = new Section();

function associate(key: Value, alist: Value, same: BinaryPredicate): Value {
  return findPair(alist, (pair: Cons) => same(pair.car, key));
}

associations.defineFunction("assq", "key alist", (_, key, alist) => associate(key, alist, eq));
associations.defineFunction("assoc", "key alist &optional test", (image, key, alist, test) =>
  associate(key, alist, binaryPredicateOf(image, test)),
);
associations.defineFunction("rassq", "value alist", (_, value, alist) =>
  findPair(alist, (pair: Cons) => pair.cdr === value),
);
associations.defineFunction("rassoc", "value alist", (_, value, alist) =>
  findPair(alist, (pair: Cons) => equal(pair.cdr, value)),
);

associations.defineFunction(
  "alist-get",
  "key alist &optional default remove test",
  (image, key, alist, missing, _remove, test) => {
    const pair = associate(key, alist, binaryPredicateOf(image, test, eq));
    return pair === NIL ? missing : cdr(pair);
  },
);

function keyOf(element: Value): Value {
  return element instanceof Cons ? element.car : element;
}

associations.defineFunction("assoc-default", "key alist &optional test default", (image, key, alist, test, missing) => {
  const same = binaryPredicateOf(image, test);
  const tail = findTail(alist, (element: Value) => same(keyOf(element), key));
  return tail !== NIL && (tail.car instanceof Cons ? tail.car.cdr : missing);
});

associations.defineFunction("assoc-string", "key list &optional case-fold", (_, key, list, caseFold) => {
  return findTail(list, (element: Value): boolean => {
    const name = keyOf(element);
    const isText = name instanceof SimpleString || name instanceof LispSymbol;
    return isText && sameText(stringOrSymbolCodes(name), stringOrSymbolCodes(key), caseFold !== NIL);
  }).car;
});

function deletePairs(alist: Value, passes: (pair: Cons) => boolean): Value {
  return deleteFromList(alist, (element: Value) => element instanceof Cons && passes(element));
}

associations.defineFunction("assq-delete-all", "key alist", (_, key, alist) =>
  deletePairs(alist, (pair) => pair.car === key),
);
associations.defineFunction("rassq-delete-all", "value alist", (_, value, alist) =>
  deletePairs(alist, (pair) => pair.cdr === value),
);

associations.defineFunction("assoc-delete-all", "key alist &optional test", (image, key, alist, test) => {
  const same = binaryPredicateOf(image, test);
  return deletePairs(alist, (pair) => same(pair.car, key));
});

/** Where the search for a property ended: at the property, or at what ends the list. */
interface PropertySearch {
  readonly tail: Value;
  /** The cons that holds the value before `tail`. */
  readonly previous: Cons | undefined;
  readonly outcome: "found" | "absent" | "malformed" | "circular";
}

function searchProperty(plist: Value, property: Value, same: BinaryPredicate): PropertySearch {
  let previous: Cons | undefined;
  let [tail, mark]: Value[] = [plist, NIL];
  for (let count = 1; tail instanceof Cons; tail = previous.cdr, count++) {
    if (same(tail.car, property)) return { tail, previous, outcome: "found" };
    if (tail === mark) return { tail, previous, outcome: "circular" };
    if (!(tail.cdr instanceof Cons)) break;
    if ((count & (count - 1)) === 0) mark = tail;
    previous = tail.cdr;
  }
  return { tail, previous, outcome: tail === NIL ? "absent" : "malformed" };
}

/** Like `searchProperty`, but the list must be well formed up to the property's value. */
export function findProperty(plist: Value, property: Value, same: BinaryPredicate): PropertySearch {
  const search = searchProperty(plist, property, same);
  if (search.outcome === "circular") throw signal("circular-list", plist);
  if (search.tail !== NIL && !(search.outcome === "found" && cdr(search.tail) instanceof Cons))
    throw wrongType("plistp", plist);
  return search;
}

function putInPlist(plist: Value, property: Value, value: Value, same: BinaryPredicate): Value {
  const { tail, previous } = findProperty(plist, property, same);
  const holder = cdr(tail);
  if (holder instanceof Cons) holder.car = value;
  else if (previous === undefined) return list(property, value);
  else previous.cdr = list(property, value);
  return plist;
}

associations.defineFunction("plist-get", "plist property", (_, plist, property) => {
  const { tail, outcome } = searchProperty(plist, property, eq);
  return outcome === "found" && tail instanceof Cons && tail.cdr instanceof Cons && tail.cdr.car;
});

associations.defineFunction("plist-member", "plist property", (_, plist, property) => {
  const { tail, outcome } = searchProperty(plist, property, eq);
  if (outcome === "circular") throw signal("circular-list", plist);
  if (outcome === "malformed" && !(tail instanceof Cons && tail.cdr === NIL)) throw wrongType("plistp", plist);
  return outcome === "found" && tail;
});

associations.defineFunction("plist-put", "plist property value", (_, plist, property, value) =>
  putInPlist(plist, property, value, eq),
);
associations.defineFunction("lax-plist-get", "plist property", (_, plist, property) =>
  car(cdr(findProperty(plist, property, equal).tail)),
);
associations.defineFunction("lax-plist-put", "plist property value", (_, plist, property, value) =>
  putInPlist(plist, property, value, equal),
);
