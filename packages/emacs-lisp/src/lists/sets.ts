// Lists as sets.
import { eql, list, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, listOnto, SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import { HashTable, type Image } from "@situ-lisp/runtime/internal";
import { elementsOf, isArray, sequenceLike } from "../sequences/elements.ts";
import { sameText } from "../strings/comparison.ts";
import { asCodes, asSymbol } from "../support/arguments.ts";
import { equal, tableTest } from "../support/equality.ts";
import { Section } from "../support/section.ts";
import { type BinaryPredicate, deleteFromList, eq, findTail } from "./traversal.ts";

export const sets = new Section();

/** The test that a function designator stands for, or `missing` for nil. */
export function binaryPredicateOf(image: Image, designator: Value, missing: BinaryPredicate = equal): BinaryPredicate {
  return designator === NIL ? missing : (a, b) => image.toFunction(designator)(a, b) !== NIL;
}

for (const [name, same] of Object.entries({ memq: eq, memql: eql, member: equal })) {
  sets.defineFunction(name, "element list", (_, element, list) => findTail(list, (each: Value) => same(element, each)));
}

sets.defineFunction("member-ignore-case", "string list", (_, string, list) =>
  findTail(list, (each: Value) => each instanceof SimpleString && sameText(asCodes(string), stringCodes(each), true)),
);

function without(element: Value, sequence: Value): Value {
  return sequenceLike(
    sequence,
    (isArray(sequence) ? elementsOf(sequence) : listItems(sequence)).filter((each: Value) => !equal(element, each)),
  );
}

sets.defineFunction("delq", "element list", (_, element, list) =>
  deleteFromList(list, (each: Value) => each === element),
);
sets.defineFunction("remove", "element sequence", (_, element, sequence) => without(element, sequence));

sets.defineFunction("delete", "element sequence", (_, element, sequence) =>
  isArray(sequence) ? without(element, sequence) : deleteFromList(sequence, (each: Value) => equal(element, each)),
);

sets.defineFunction("remq", "element list", (_, element, list) => {
  const rest = findTail(list, (each: Value) => each !== element);
  const items = listItems(rest);
  return items.includes(element) ? listOf(items.filter((each: Value) => each !== element)) : rest;
});

/** A test that is true of a value if it has been given an `equal` one before. */
export function seenBefore(): (value: Value) => boolean {
  const test = tableTest("equal");
  const seen = test && new HashTable(test);
  return (value: Value): boolean => {
    if (seen?.get(value) !== undefined) return true;
    seen?.set(value, NIL);
    return false;
  };
}

sets.defineFunction("delete-dups", "list", (_, list) => deleteFromList(list, seenBefore()));

sets.defineFunction("delete-consecutive-dups", "list &optional circular", (_, list, circular) => {
  let previous: Value | undefined;
  const items = listItems(list);
  const repeats = items.map((item: Value): boolean => {
    const isRepeat = previous !== undefined && equal(previous, item);
    previous = item;
    return isRepeat;
  });
  const last = repeats.lastIndexOf(false);
  if (circular !== NIL && last > 0 && equal(items[0], items[last])) repeats[last] = true;
  let index = 0;
  return deleteFromList(list, () => repeats[index++]);
});

sets.defineFunction(
  "add-to-list",
  "variable element &optional append test",
  (image, variable, element, append, test) => {
    const present = image.value(asSymbol(variable));
    const same = binaryPredicateOf(image, test);
    if (findTail(present, (each: Value) => same(element, each)) !== NIL) return present;
    const extended = append === NIL ? new Cons(element, present) : listOnto(listItems(present), list(element));
    image.setValue(asSymbol(variable), extended);
    return extended;
  },
);
