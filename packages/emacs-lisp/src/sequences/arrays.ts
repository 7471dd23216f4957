// Vectors, records and bool-vectors, and access to any array.

import { NIL, T, type Value } from "@situ-lisp/reader";
import { BitVector, fromBoolean, GeneralVector, SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import { asCharacter, asFixnum, asNatural } from "../support/arguments.ts";
import { CharTable } from "../support/char-table.ts";
import { argsOutOfRange, signal, wrongType } from "../support/errors.ts";
import { LispRecord, largestCharacter } from "../support/objects.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import {
  asArray,
  boolVectorOf,
  concatenateElements,
  elementsOf,
  isArray,
  storeElement,
  storeElements,
} from "./elements.ts";

export const arrays = new Section();

function checkedIndex(array: Value, index: Value): number {
  const position = asFixnum(index);
  const { length } = array instanceof LispRecord ? array.items : asArray(array);
  if (position < 0 || position >= length) throw argsOutOfRange(array, index);
  return position;
}

export function arrayElement(array: Value, index: Value): Value {
  if (array instanceof CharTable) return array.get(asCharacter(index));
  const position = checkedIndex(array, index);
  if (array instanceof LispRecord || array instanceof GeneralVector) return array.items[position];
  return array instanceof SimpleString ? stringCodes(array)[position] : fromBoolean(asArray(array).get(position) === 1);
}

arrays.defineFunction("aref", "array index", (_, array, index) => arrayElement(array, index));

arrays.defineFunction("aset", "array index object", (_, array, index, object) => {
  if (array instanceof CharTable) {
    array.set(asCharacter(index), asCharacter(index), object);
    return object;
  }
  const position = checkedIndex(array, index);
  if (array instanceof LispRecord) array.items[position] = object;
  else storeElement(asArray(array), position, object);
  return object;
});

function repeated(length: Value, object: Value): Value[] {
  return copiesOf(object, asNatural(length));
}

arrays.defineFunction("arrayp", "object", (_, object) => isArray(object) || object instanceof CharTable);
arrays.defineFunction("fillarray", "array item", (_, array, item) => {
  if (!(array instanceof CharTable)) return storeElements(array, repeated(asArray(array).length, item));
  array.set(0, largestCharacter, item);
  return array;
});
arrays.defineFunction("vectorp", "object", (_, object) => object instanceof GeneralVector);
arrays.defineFunction("vector", "&rest objects", (_, objects) => new GeneralVector(objects));
arrays.defineFunction("make-vector", "length init", (_, length, init) => new GeneralVector(repeated(length, init)));
arrays.defineFunction(
  "vconcat",
  "&rest sequences",
  (_, sequences) => new GeneralVector(concatenateElements(sequences)),
);

arrays.defineFunction("recordp", "object", (_, object) => object instanceof LispRecord);
arrays.defineFunction("record", "type &rest slots", (_, type, slots) => new LispRecord([type, ...slots]));
arrays.defineFunction(
  "make-record",
  "type slots init",
  (_, type, slots, init) => new LispRecord([type, ...repeated(slots, init)]),
);

function truthsOf(vector: Value): boolean[] {
  if (!(vector instanceof BitVector)) throw wrongType("bool-vector-p", vector);
  return elementsOf(vector).map((element: Value) => element === T);
}

function combineTruths(a: Value, b: Value, combine: (a: boolean, b: boolean) => boolean): boolean[] {
  const [first, second] = [truthsOf(a), truthsOf(b)];
  if (first.length !== second.length) throw signal("wrong-length-argument", first.length, second.length);
  return first.map((truth: boolean, index: number) => combine(truth, second[index]));
}

arrays.defineFunction("bool-vector-p", "object", (_, object) => object instanceof BitVector);
arrays.defineFunction("bool-vector", "&rest objects", (_, objects) => boolVectorOf(objects));
arrays.defineFunction("make-bool-vector", "length init", (_, length, init) => boolVectorOf(repeated(length, init)));
arrays.defineFunction("bool-vector-count-population", "vector", (_, vector) => truthsOf(vector).filter(Boolean).length);
arrays.defineFunction(
  "bool-vector-subsetp",
  "a b",
  (_, a, b) => !combineTruths(a, b, (x, y) => x && !y).includes(true),
);

arrays.defineFunction("bool-vector-count-consecutive", "vector element index", (_, vector, element, index) => {
  const truths = truthsOf(vector);
  if (asNatural(index) > truths.length) throw argsOutOfRange(vector, index);
  const end = truths.indexOf(element === NIL, asNatural(index));
  return (end < 0 ? truths.length : end) - asNatural(index);
});
arrays.defineFunction("bool-vector-not", "vector &optional result", (_, vector, result) => {
  const items = combineTruths(vector, result === NIL ? vector : result, (truth) => !truth).map(fromBoolean);
  return result === NIL ? boolVectorOf(items) : storeElements(result, items);
});

/** Given a vector for the result, such a function returns it only if it changed. */
function defineSetOperation(name: string, combine: (a: boolean, b: boolean) => boolean): void {
  arrays.defineFunction(`bool-vector-${name}`, "a b &optional result", (_, a, b, result) => {
    const items = combineTruths(a, b, combine).map(fromBoolean);
    const made = boolVectorOf(items);
    if (result === NIL) return made;
    return combineTruths(made, result, (x, y) => x !== y).includes(true) && storeElements(result, items);
  });
}

defineSetOperation("union", (a, b) => a || b);
defineSetOperation("intersection", (a, b) => a && b);
defineSetOperation("exclusive-or", (a, b) => a !== b);
defineSetOperation("set-difference", (a, b) => a && !b);
