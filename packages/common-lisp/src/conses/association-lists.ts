import { listItems, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpointAt, ListBuilder, listLength, simpleError } from "@situ-lisp/reader/internal";
import { asList } from "../support/arguments.ts";
import { hasIdentity, type Matcher, type TestKeys, variants } from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";

export const associationLists = new Section();

/** The first pair whose car or cdr matches. An element that is NIL is passed over. */
export function findAssociation(alist: Value, field: "car" | "cdr", matcher: Matcher): Cons | undefined {
  let tail = alist;
  for (let turn = 0; tail instanceof Cons; tail = tail.cdr) {
    const pair = tail.car;
    if (!(pair instanceof Cons)) asList(pair);
    else if (matcher.matches(field === "car" ? pair.car : pair.cdr)) return pair;
    checkpointAt(turn++);
  }
  asList(tail);
  return undefined;
}

for (const [name, field] of [
  ["assoc", "car"],
  ["rassoc", "cdr"],
] as const) {
  for (const { suffix, subject, testKeys, matcher } of variants) {
    associationLists.defineFunction(
      `${name}${suffix}`,
      `${subject} alist &key ${testKeys}`,
      (image, item, alist, { key, test, testNot }: TestKeys) => {
        return findAssociation(alist, field, matcher(image, item, key, test, testNot)) ?? NIL;
      },
    );
  }
}

associationLists.defineFunction(
  "acons",
  "key datum alist",
  (_, key, datum, alist) => new Cons(new Cons(key, datum), alist),
);

associationLists.defineFunction("copy-alist", "alist", (_, alist) => {
  const copy = new ListBuilder();
  for (const pair of listItems(alist)) copy.add(pair instanceof Cons ? new Cons(pair.car, pair.cdr) : pair);
  return copy.finish();
});

associationLists.defineFunction("pairlis", "keys data &optional alist", (_, keys, data, alist = NIL) => {
  if (listLength(keys) !== listLength(data)) throw simpleError`The lists ${keys} and ${data} differ in length.`;
  let pairs = alist;
  for (let key = keys, datum = data; key instanceof Cons && datum instanceof Cons; key = key.cdr, datum = datum.cdr)
    pairs = new Cons(new Cons(key.car, datum.car), pairs);
  return pairs;
});

/** As `assoc`. Nothing if more than `===` is needed, or the list has anything but pairs. */
export function plainAssociation(item: Value, alist: Value): Value | undefined {
  if (!hasIdentity(item)) return undefined;
  let tail = alist;
  for (let turn = 0; tail instanceof Cons && tail.car instanceof Cons; tail = tail.cdr) {
    if (tail.car.car === item) return tail.car;
    checkpointAt(turn++);
  }
  return tail === NIL ? NIL : undefined;
}

defineShortCut(associationLists, "assoc", plainAssociation);
