// cl-lib's functions on lists, sets and trees.
import { car, cdr, isList, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, ListBuilder, listOnto, measureList } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { type BinaryPredicate, findPair, findTail, nthcdr } from "../lists/traversal.ts";
import { mapInParallel } from "../sequences/elements.ts";
import { asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { signal, wrongType } from "../support/errors.ts";
import { symbolPlist } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { familyOf, keyedTestOf, keyOf, type TestKeywords, testOf } from "./keywords.ts";

export const clLists = new Section();

for (const [index, name] of "first second third fourth fifth sixth seventh eighth ninth tenth".split(" ").entries()) {
  clLists.defineFunction(`cl-${name}`, "list", (_, list) => car(nthcdr(index, list)));
}

clLists.defineAlias("cl-rest", "cdr");

clLists.defineFunction("cl-endp", "list", (_, list) => {
  if (!isList(list)) throw signal("wrong-type-argument", el("list"), list, el("x"));
  return list === NIL;
});

clLists.defineFunction("cl-list*", "object &rest objects", (_, object, objects) =>
  listOnto([object, ...objects].slice(0, -1), objects.at(-1) ?? object),
);
clLists.defineFunction(
  "cl-list-length",
  "list",
  (_, list) => measureList(list) !== undefined && listItems(list).length,
);
clLists.defineFunction("cl-acons", "key value alist", (_, key, value, alist) => new Cons(new Cons(key, value), alist));
clLists.defineFunction("cl-revappend", "list tail", (_, list, tail) => listOnto(listItems(list).reverse(), tail));
clLists.defineAlias("cl-nreconc", "cl-revappend");
clLists.defineFunction("cl-pairlis", "keys values &optional alist", (_, keys, values, alist) =>
  listOnto(
    mapInParallel([keys, values], (key, value) => new Cons(key, value)),
    alist,
  ),
);

/** The elements before a tail, and where that search ended. */
function splitBefore(list: Value, sought: Value | undefined): [before: ListBuilder, tail: Value] {
  if (measureList(list) === undefined) throw signal("circular-list", list);
  const before = new ListBuilder();
  let tail = list;
  for (; tail instanceof Cons && tail !== sought; tail = tail.cdr) before.add(tail.car);
  return [before, tail];
}

clLists.defineFunction("cl-ldiff", "list tail", (_, list, tail) => splitBefore(list, tail)[0].finish());
clLists.defineFunction("cl-tailp", "tail list", (_, tail, list) => splitBefore(list, tail)[1] === tail);

clLists.defineFunction("cl-copy-list", "list", (_, list) => {
  if (!isList(list)) throw wrongType("listp", list);
  const [copy, tail] = splitBefore(list, undefined);
  return copy.finish(tail);
});

function propertyOr(image: Image, plist: Value, property: Value, missing: Value): Value {
  const tail = image.call(el("plist-member"), plist, property);
  return tail === NIL ? missing : car(cdr(tail));
}

clLists.defineFunction("cl-getf", "plist property &optional default", propertyOr);
clLists.defineFunction("cl-get", "symbol property &optional default", (image, name, property, missing) =>
  propertyOr(image, symbolPlist(image, asSymbol(name)), property, missing),
);

clLists.defineFunction("cl-remprop", "symbol property", (image, name, property) => {
  const items = listItems(symbolPlist(image, asSymbol(name)));
  const index = items.findIndex((item: Value, position: number) => position % 2 === 0 && item === property);
  if (index < 0) return false;
  items.splice(index, 2);
  image.cell(asSymbol(name)).properties = listOf(items);
  return true;
});

const searching = "item list &key test test-not key";

for (const [name, selectorOf] of familyOf("cl-member")) {
  clLists.defineFunction(name, searching, (image, item, list, keywords) =>
    findTail(list, selectorOf(image, item, keywords)),
  );
}

for (const [family, part] of Object.entries({ "cl-assoc": car, "cl-rassoc": cdr })) {
  for (const [name, selectorOf] of familyOf(family)) {
    clLists.defineFunction(name, searching, (image, item, alist, keywords) => {
      const selects = selectorOf(image, item, keywords);
      return findPair(alist, (pair: Cons) => selects(part(pair)));
    });
  }
}

function isMember(item: Value, list: Value, same: BinaryPredicate): boolean {
  return findTail(list, (element: Value) => same(item, element)) !== NIL;
}

clLists.defineFunction("cl-adjoin", searching, (image, item, list, keywords) =>
  isMember(item, list, keyedTestOf(image, keywords)) ? list : new Cons(item, list),
);

/** The destructive twin of each is the same function. The order of a result is Emacs's. */
function defineSetFunction(
  name: string,
  combine: (a: Value, b: Value, same: BinaryPredicate, keywords: TestKeywords) => Value,
): void {
  clLists.defineFunction(`cl-${name}`, "a b &key test test-not key", (image, a, b, keywords) =>
    combine(a, b, keyedTestOf(image, keywords), keywords),
  );
  clLists.defineAlias(`cl-n${name}`, `cl-${name}`);
}

function longerFirst(a: Value, b: Value): Value[] {
  return listItems(a).length >= listItems(b).length ? [a, b] : [b, a];
}

function difference(a: Value, b: Value, same: BinaryPredicate): Value[] {
  return listItems(a).filter((item: Value) => !isMember(item, b, same));
}

defineSetFunction("union", (a, b, same, { test, testNot, key }) => {
  if ((test ?? testNot ?? key) === undefined && equal(a, b)) return a;
  const [longer, shorter] = longerFirst(a, b);
  return listItems(shorter).reduce(
    (union: Value, item: Value) => (isMember(item, union, same) ? union : new Cons(item, union)),
    longer,
  );
});

defineSetFunction("intersection", (a, b, same) => {
  if (equal(a, b)) return a;
  const [longer, shorter] = longerFirst(a, b);
  return listOf(
    listItems(shorter)
      .filter((item: Value) => isMember(item, longer, same))
      .reverse(),
  );
});

defineSetFunction("set-difference", (a, b, same) => listOf(difference(a, b, same)));
defineSetFunction("set-exclusive-or", (a, b, same) => listOf([...difference(a, b, same), ...difference(b, a, same)]));

clLists.defineFunction(
  "cl-subsetp",
  "a b &key test test-not key",
  (image, a, b, keywords) => difference(a, b, keyedTestOf(image, keywords)).length === 0,
);

/** Gives what is to stand in the place of a subtree, if anything is. */
type Substitution = (subtree: Value) => Value | undefined;

/** The parts of the tree in which nothing changes are shared. */
function substitute(tree: Value, substitution: Substitution, inPlace: boolean): Value {
  const cells: [cell: Cons, first: Value][] = [];
  let tail = tree;
  let replacement = substitution(tail);
  for (; replacement === undefined && tail instanceof Cons; replacement = substitution(tail)) {
    checkpoint();
    cells.push([tail, substitute(tail.car, substitution, inPlace)]);
    tail = tail.cdr;
  }
  return cells.reduceRight((rest: Value, [cell, first]): Value => {
    if (!inPlace && (cell.car !== first || cell.cdr !== rest)) return new Cons(first, rest);
    cell.car = first;
    cell.cdr = rest;
    return cell;
  }, replacement ?? tail);
}

function substitutionOfAlist(image: Image, alist: Value, keywords: TestKeywords): Substitution {
  const [same, key] = [testOf(image, keywords), keyOf(image, keywords.key)];
  return (subtree) => {
    const sought = key(subtree);
    const pair = findPair(alist, (each: Cons) => same(each.car, sought));
    return pair === NIL ? undefined : cdr(pair);
  };
}

for (const [prefix, inPlace] of Object.entries({ "cl-": false, "cl-n": true })) {
  for (const [name, selectorOf] of familyOf(`${prefix}subst`)) {
    clLists.defineFunction(name, "new old tree &key test test-not key", (image, replacement, old, tree, keywords) => {
      const selects = selectorOf(image, old, keywords);
      return substitute(tree, (subtree) => (selects(subtree) ? replacement : undefined), inPlace);
    });
  }
  clLists.defineFunction(`${prefix}sublis`, "alist tree &key test test-not key", (image, alist, tree, keywords) =>
    substitute(tree, substitutionOfAlist(image, alist, keywords), inPlace),
  );
}

function treesEqual(a: Value, b: Value, same: BinaryPredicate): boolean {
  for (; a instanceof Cons && b instanceof Cons; a = a.cdr, b = b.cdr) {
    checkpoint();
    if (!treesEqual(a.car, b.car, same)) return false;
  }
  return !(a instanceof Cons || b instanceof Cons) && same(a, b);
}

clLists.defineFunction("cl-tree-equal", "a b &key test test-not key", (image, a, b, keywords) =>
  treesEqual(a, b, keyedTestOf(image, keywords)),
);
