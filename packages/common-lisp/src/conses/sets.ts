// Lists as sets. Where the standard leaves the order of a result open, it is SBCL's, which programs come to rely on.

import {
  Cons,
  checkpoint,
  checkpointAt,
  eql,
  listItems,
  listOf,
  listOnto,
  NIL,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, makeHashTable } from "@situ-lisp/runtime/internal";
import { asList } from "../support/arguments.ts";
import {
  comparison,
  itemMatcher,
  keyFunction,
  type Matcher,
  shortestHashed,
  standardTestName,
  type TestKeys,
  variants,
} from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";

export const sets = new Section();

function findTail(list: Value, matches: Matcher): Value {
  let tail = asList(list);
  while (tail instanceof Cons && !matches(tail.car)) tail = asList(tail.cdr);
  return tail;
}

for (const { suffix, subject, testKeys, matcher } of variants) {
  sets.defineFunction(`member${suffix}`, `${subject} list &key ${testKeys}`, (image, item, list, keys) => {
    return findTail(list, matcher(image, item, keys));
  });
}

defineShortCut(sets, "member", (item, list) => {
  let tail = list;
  for (let turn = 0; tail instanceof Cons; tail = tail.cdr) {
    if (eql(item, tail.car)) return tail;
    checkpointAt(turn++);
  }
  return tail === NIL ? NIL : undefined;
});

sets.defineFunction("adjoin", "item list &key key test test-not", (image, item, list, keys) => {
  const matches = itemMatcher(image, keyFunction(image, keys.key)(item), keys);
  return findTail(list, matches) === NIL ? new Cons(item, list) : list;
});

/** Tests whether an element has a match in `list`. The test's first argument always comes from the first list. */
function membership(image: Image, list: Value, keys: TestKeys, listIsFirst: boolean = false): Matcher {
  const same = comparison(image, keys);
  const key = keyFunction(image, keys.key);
  const members = listItems(list).map((member: Value) => key(member));
  const test =
    keys.testNot === undefined && members.length >= shortestHashed ? standardTestName(image, keys.test) : undefined;
  if (test !== undefined) {
    const table = makeHashTable(test);
    for (const member of members) table.set(member, member);
    return (element) => table.get(key(element)) !== undefined;
  }
  return (element) => {
    const wanted = key(element);
    checkpoint(members.length);
    for (const member of members) if (listIsFirst ? same(member, wanted) : same(wanted, member)) return true;
    return false;
  };
}

function without(list: Value, isMember: Matcher): Value[] {
  return listItems(list).filter((element: Value) => !isMember(element));
}

type SetOperation = (image: Image, first: Value, second: Value, keys: TestKeys) => Value;

const operations: Readonly<Record<string, SetOperation>> = {
  union: (image, first, second, keys) => listOnto(without(first, membership(image, second, keys)).reverse(), second),
  intersection: (image, first, second, keys) =>
    listOf(
      listItems(first)
        .filter(membership(image, second, keys))
        .reverse(),
    ),
  "set-difference": (image, first, second, keys) => {
    const remaining = without(first, membership(image, second, keys));
    return second === NIL ? first : listOf(remaining.reverse());
  },
  "set-exclusive-or": (image, first, second, keys) => {
    const onlyFirst = without(first, membership(image, second, keys));
    return listOf([...onlyFirst, ...without(second, membership(image, first, keys, true))].reverse());
  },
};

// The destructive versions may reuse their arguments' conses, but need not.
for (const [name, operation] of Object.entries(operations)) {
  for (const prefix of ["", "n"])
    sets.defineFunction(`${prefix}${name}`, "list-1 list-2 &key key test test-not", operation);
}

sets.defineFunction("subsetp", "list-1 list-2 &key key test test-not", (image, first, second, keys) => {
  return listItems(first).every(membership(image, second, keys));
});
