// Lists as sets. Where the standard leaves the order of a result open, it is SBCL's, which programs come to rely on.

import { eql, listItems, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, checkpointAt, listLength } from "@situ-lisp/reader/internal";
import { type Image, makeHashTable } from "@situ-lisp/runtime/internal";
import { asList } from "../support/arguments.ts";
import {
  applyKey,
  comparison,
  hasIdentity,
  keyFunction,
  keysOf,
  type Matcher,
  matcherOf,
  shortestHashed,
  standardTestName,
  type TestKeys,
  variants,
} from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";

export const sets = new Section();

function findTail(list: Value, matcher: Matcher): Value {
  let tail = list;
  for (let turn = 0; tail instanceof Cons; tail = tail.cdr) {
    if (matcher.matches(tail.car)) return tail;
    checkpointAt(turn++);
  }
  return asList(tail);
}

for (const { suffix, subject, testKeys, matcher } of variants) {
  sets.defineFunction(
    `member${suffix}`,
    `${subject} list &key ${testKeys}`,
    (image, item, list, { key, test, testNot }: TestKeys) => {
      return findTail(list, matcher(image, item, key, test, testNot));
    },
  );
}

/** As `member`. Nothing if more than `===` is needed, or the list is dotted. */
function plainMember(item: Value, list: Value): Value | undefined {
  if (!hasIdentity(item)) return undefined;
  let tail = list;
  for (let turn = 0; tail instanceof Cons; tail = tail.cdr) {
    if (tail.car === item) return tail;
    checkpointAt(turn++);
  }
  return tail === NIL ? NIL : undefined;
}

defineShortCut(sets, "member", plainMember);

defineShortCut(sets, "adjoin", (item, list) => {
  const tail = plainMember(item, list);
  return tail === NIL ? new Cons(item, list) : tail && list;
});

sets.defineFunction("adjoin", "item list &key key test test-not", (image, item, list, keys) => {
  const key = keyFunction(image, keys.key);
  return findTail(list, matcherOf(applyKey(key, item), comparison(image, keys.test, keys.testNot), key)) === NIL
    ? new Cons(item, list)
    : list;
});

type Membership = (element: Value) => boolean;

/**
 * Tests whether an element of `others` has a match in `list`. The test's first argument always comes from the first list.
 */
function membership(
  image: Image,
  others: Value,
  list: Value,
  keys: TestKeys,
  listIsFirst: boolean = false,
): Membership {
  const same = comparison(image, keys.test, keys.testNot);
  const key = keyFunction(image, keys.key);
  const members = keysOf(key, listItems(list));
  const test =
    keys.testNot === undefined && members.length >= shortestHashed && listLength(others) >= shortestHashed / 2
      ? standardTestName(keys.test)
      : undefined;
  if (test !== undefined) {
    const table = makeHashTable(test);
    for (const member of members) table.set(member, member);
    return (element) => table.get(applyKey(key, element)) !== undefined;
  }
  return (element) => {
    const wanted = applyKey(key, element);
    checkpoint(members.length);
    if (same === eql && hasIdentity(wanted)) return members.includes(wanted);
    for (const member of members) if (listIsFirst ? same(member, wanted) : same(wanted, member)) return true;
    return false;
  };
}

/** Pushes those elements of a list onto a tail that are members, or those that are not. */
function pushWhere(wanted: boolean, list: Value, isMember: Membership, tail: Value): Value {
  let result = tail;
  let cell = list;
  for (let count = listLength(list); count > 0 && cell instanceof Cons; count--, cell = cell.cdr)
    if (isMember(cell.car) === wanted) result = new Cons(cell.car, result);
  return result;
}

type SetOperation = (image: Image, first: Value, second: Value, keys: TestKeys) => Value;

const operations: Readonly<Record<string, SetOperation>> = {
  union: (image, first, second, keys) => pushWhere(false, first, membership(image, first, second, keys), second),
  intersection: (image, first, second, keys) => pushWhere(true, first, membership(image, first, second, keys), NIL),
  "set-difference": (image, first, second, keys) => {
    const remaining = pushWhere(false, first, membership(image, first, second, keys), NIL);
    return second === NIL ? first : remaining;
  },
  "set-exclusive-or": (image, first, second, keys) => {
    const onlyFirst = pushWhere(false, first, membership(image, first, second, keys), NIL);
    return pushWhere(false, second, membership(image, second, first, keys, true), onlyFirst);
  },
};

// The destructive versions may reuse their arguments' conses, but need not.
for (const [name, operation] of Object.entries(operations)) {
  for (const prefix of ["", "n"])
    sets.defineFunction(`${prefix}${name}`, "list-1 list-2 &key key test test-not", operation);
}

sets.defineFunction("subsetp", "list-1 list-2 &key key test test-not", (image, first, second, keys) => {
  return listItems(first).every(membership(image, first, second, keys));
});
