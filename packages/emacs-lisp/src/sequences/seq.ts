// The seq library, for the built-in kinds of sequence.
import { car, cdr, gensym, isList, list, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpointAt, formItems, GeneralVector, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { binaryPredicateOf, seenBefore } from "../lists/sets.ts";
import { type BinaryPredicate, findTail, nthcdr } from "../lists/traversal.ts";
import { randomBelow } from "../numbers/random.ts";
import { asFixnum } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { arrayElement } from "./arrays.ts";
import {
  asArray,
  concatenateElements,
  elementsOf,
  isArray,
  isSequence,
  lengthOf,
  mapInParallel,
  sequenceLike,
  stringOf,
  subarrayBounds,
} from "./elements.ts";
import { lazyFunction, mapElements, mergeSort } from "./sequences.ts";

export const seq = new Section();

for (const [name, target] of Object.entries({
  seqp: "sequencep",
  "seq-length": "length",
  "seq-elt": "elt",
  "seq-do": "mapc",
  "seq-each": "mapc",
  "seq-map": "mapcar",
  "seq-copy": "copy-sequence",
  "seq-reverse": "reverse",
}))
  seq.defineAlias(name, target);

function predicateOf(image: Image, designator: Value): (element: Value) => boolean {
  const test = lazyFunction(image, designator);
  return (element) => test(element) !== NIL;
}

export function sequenceOfType(type: Value, items: Value[]): Value {
  if (type === el("list")) return listOf(items);
  if (type === el("vector")) return new GeneralVector(items);
  if (type === el("string")) return stringOf(items);
  throw error`Not a sequence type name: ${type}`;
}

seq.defineFunction("seq-concatenate", "type &rest sequences", (_, type, sequences) =>
  sequenceOfType(type, concatenateElements(sequences)),
);

seq.defineFunction("seq-into", "sequence type", (_, sequence, type) => {
  const hasType = type === el("list") ? isList(sequence) : isArray(sequence) && type === el(sequence.typeName);
  return hasType ? sequence : sequenceOfType(type, elementsOf(sequence));
});

seq.defineFunction("seq-into-sequence", "sequence", (_, sequence) => {
  if (!isSequence(sequence)) throw error`Cannot convert ${sequence} into a sequence`;
  return sequence;
});

function slice(sequence: Value, start: number, end?: number): Value {
  return sequenceLike(sequence, elementsOf(sequence).slice(start, end));
}

seq.defineFunction("seq-subseq", "sequence start &optional end", (_, sequence, start, end) => {
  if (sequence instanceof SimpleString || sequence instanceof GeneralVector)
    return slice(sequence, ...subarrayBounds(sequence, start, end));
  if (!isList(sequence)) throw error`Unsupported sequence: ${sequence}`;
  const length = lengthOf(sequence);
  const [from, to] = [start, end === NIL ? length : end].map((bound: Value) => {
    const index = asFixnum(bound, "number-or-marker-p");
    return index < 0 ? index + length : index;
  });
  if (from < 0 || from > to || to > length) throw error`Bad bounding indices: ${start}, ${end}`;
  return slice(sequence, from, to);
});

function asAmount(n: Value): number {
  return Math.max(0, asFixnum(n, "number-or-marker-p"));
}

function drop(sequence: Value, count: number): Value {
  return count === 0 ? sequence : isList(sequence) ? nthcdr(count, sequence) : slice(sequence, count);
}

function take(sequence: Value, count: number): Value {
  if (!isList(sequence)) return slice(sequence, 0, count);
  const items: Value[] = [];
  for (let tail: Value = sequence; tail !== NIL && items.length < count; tail = cdr(tail))
    checkpointAt(items.push(car(tail)));
  return listOf(items);
}

/** The index of the first element that passes, or -1. A list is walked no further than that. */
function indexWhere(sequence: Value, passes: (element: Value) => boolean): number {
  if (!isList(sequence)) return elementsOf(sequence).findIndex(passes);
  let index = -1;
  const tail = findTail(sequence, (element: Value): boolean => {
    index++;
    return passes(element);
  });
  return tail === NIL ? -1 : index;
}

function elementOr(sequence: Value, index: number, missing: Value): Value {
  if (index < 0) return missing;
  if (isList(sequence)) return car(nthcdr(index, sequence));
  return index < asArray(sequence, "sequencep").length ? arrayElement(sequence, index) : missing;
}

function countLeading(image: Image, predicate: Value, sequence: Value): number {
  const passes = predicateOf(image, predicate);
  const index = indexWhere(sequence, (element) => !passes(element));
  return index < 0 ? lengthOf(sequence) : index;
}

seq.defineFunction("seq-first", "sequence", (image, sequence) => image.call(el("elt"), sequence, 0));
seq.defineFunction("seq-rest", "sequence", (_, sequence) => drop(sequence, 1));
seq.defineFunction("seq-drop", "sequence n", (_, sequence, n) => drop(sequence, asAmount(n)));
seq.defineFunction("seq-take", "sequence n", (_, sequence, n) => take(sequence, asAmount(n)));
seq.defineFunction("seq-drop-while", "predicate sequence", (image, predicate, sequence) =>
  drop(sequence, countLeading(image, predicate, sequence)),
);
seq.defineFunction("seq-take-while", "predicate sequence", (image, predicate, sequence) =>
  take(sequence, countLeading(image, predicate, sequence)),
);
seq.defineFunction("seq-empty-p", "sequence", (_, sequence) => !(sequence instanceof Cons) && lengthOf(sequence) === 0);

function mapIndexed(image: Image, designator: Value, sequence: Value): Value[] {
  const map = lazyFunction(image, designator);
  return elementsOf(sequence).map((element: Value, index: number) => map(element, index));
}

seq.defineFunction("seq-map-indexed", "function sequence", (image, map, sequence) =>
  listOf(mapIndexed(image, map, sequence)),
);

seq.defineFunction("seq-do-indexed", "function sequence", (image, map, sequence) => {
  mapIndexed(image, map, sequence);
  return NIL;
});

seq.defineFunction("seq-mapn", "function sequence &rest sequences", (image, map, sequence, sequences) =>
  listOf(mapInParallel([sequence, ...sequences], lazyFunction(image, map))),
);

seq.defineFunction("seq-mapcat", "function sequence &optional type", (image, map, sequence, type) =>
  sequenceOfType(type === NIL ? el("list") : type, concatenateElements(mapElements(image, map, sequence))),
);

seq.defineFunction("seq-filter", "predicate sequence", (image, predicate, sequence) =>
  listOf(elementsOf(sequence).filter(predicateOf(image, predicate))),
);

seq.defineFunction("seq-remove", "predicate sequence", (image, predicate, sequence) => {
  const passes = predicateOf(image, predicate);
  return listOf(elementsOf(sequence).filter((element: Value) => !passes(element)));
});

seq.defineFunction("seq-reduce", "function sequence initial-value", (image, designator, sequence, initial) => {
  const combine = lazyFunction(image, designator);
  return elementsOf(sequence).reduce((result: Value, element: Value) => combine(result, element), initial);
});

seq.defineFunction(
  "seq-count",
  "predicate sequence",
  (image, predicate, sequence) => elementsOf(sequence).filter(predicateOf(image, predicate)).length,
);

seq.defineFunction("seq-every-p", "predicate sequence", (image, predicate, sequence) => {
  const passes = predicateOf(image, predicate);
  return indexWhere(sequence, (element) => !passes(element)) < 0;
});

function firstResult(sequence: Value, test: (element: Value) => Value): Value {
  let result: Value = NIL;
  indexWhere(sequence, (element: Value): boolean => {
    result = test(element);
    return result !== NIL;
  });
  return result;
}

seq.defineFunction("seq-some", "predicate sequence", (image, predicate, sequence) =>
  firstResult(sequence, lazyFunction(image, predicate)),
);

seq.defineFunction("seq-find", "predicate sequence &optional default", (image, predicate, sequence, missing) =>
  elementOr(sequence, indexWhere(sequence, predicateOf(image, predicate)), missing),
);

seq.defineFunction("seq-position", "sequence element &optional test", (image, sequence, element, test) => {
  const same = binaryPredicateOf(image, test);
  const index = indexWhere(sequence, (each) => same(each, element));
  return index >= 0 && index;
});

seq.defineFunction("seq-contains", "sequence element &optional test", (image, sequence, element, test) => {
  const same = binaryPredicateOf(image, test);
  return elementOr(
    sequence,
    indexWhere(sequence, (each) => same(element, each)),
    NIL,
  );
});

function contains(sequence: Value, element: Value, same: BinaryPredicate): boolean {
  return indexWhere(sequence, (each) => same(each, element)) >= 0;
}

seq.defineFunction("seq-contains-p", "sequence element &optional test", (image, sequence, element, test) =>
  contains(sequence, element, binaryPredicateOf(image, test)),
);

function distinct(image: Image, items: readonly Value[], test: Value): Value {
  const [same, isRepeat] = [binaryPredicateOf(image, test), seenBefore()];
  const kept: Value[] = [];
  for (const item of items)
    if (!(test === NIL ? isRepeat(item) : kept.some((each: Value) => same(each, item)))) kept.push(item);
  return listOf(kept);
}

seq.defineFunction("seq-uniq", "sequence &optional test", (image, sequence, test) =>
  distinct(image, elementsOf(sequence), test),
);
seq.defineFunction("seq-union", "a b &optional test", (image, a, b, test) =>
  distinct(image, concatenateElements([a, b]), test),
);

/** The elements of `a` that are in `b`, or those that are not. */
function select(image: Image, a: Value, b: Value, test: Value, present: boolean): Value {
  const same = binaryPredicateOf(image, test);
  return listOf(elementsOf(a).filter((element: Value) => contains(b, element, same) === present));
}

seq.defineFunction("seq-intersection", "a b &optional test", (image, a, b, test) => select(image, a, b, test, true));
seq.defineFunction("seq-difference", "a b &optional test", (image, a, b, test) => select(image, a, b, test, false));
seq.defineFunction(
  "seq-set-equal-p",
  "a b &optional test",
  (image, a, b, test) => select(image, a, b, test, false) === NIL && select(image, b, a, test, false) === NIL,
);

seq.defineFunction("seq-sort", "predicate sequence", (image, predicate, sequence) =>
  sequenceLike(sequence, mergeSort(elementsOf(sequence), binaryPredicateOf(image, predicate))),
);

seq.defineFunction("seq-sort-by", "function predicate sequence", (image, designator, predicate, sequence) => {
  const [key, precedes] = [lazyFunction(image, designator), binaryPredicateOf(image, predicate)];
  return sequenceLike(
    sequence,
    mergeSort(elementsOf(sequence), (a, b) => precedes(key(a), key(b))),
  );
});

seq.defineFunction("seq-partition", "sequence n", (_, sequence, n) => {
  const size = asAmount(n);
  if (size === 0) return NIL;
  const items = elementsOf(sequence);
  const part = (_: unknown, index: number): Value =>
    sequenceLike(sequence, items.slice(index * size, (index + 1) * size));
  return listOf(Array.from({ length: Math.ceil(items.length / size) }, part));
});

// The groups come in the order of their last elements.
seq.defineFunction("seq-group-by", "function sequence", (image, designator, sequence) => {
  const keyOf = lazyFunction(image, designator);
  const groups: Cons[] = [];
  for (const element of elementsOf(sequence).reverse()) {
    const key = keyOf(element);
    const group = groups.find((each: Cons) => equal(each.car, key));
    if (group === undefined) groups.push(new Cons(key, list(element)));
    else group.cdr = new Cons(element, group.cdr);
  }
  return listOf(groups.reverse());
});

for (const name of ["min", "max"]) {
  seq.defineFunction(`seq-${name}`, "sequence", (image, sequence) =>
    image.call(el("apply"), el(name), listOf(elementsOf(sequence))),
  );
}

seq.defineFunction("seq-random-elt", "sequence", (image, sequence) => {
  const length = lengthOf(sequence);
  if (length === 0) throw error`Sequence cannot be empty`;
  return elementOr(sequence, Number(randomBelow(image, length)), NIL);
});

seq.defineMacro("seq-doseq", "spec &body forms", (_, spec, forms) => {
  const [variable = NIL, sequence = NIL, ...result] = formItems(spec);
  const loop = elisp`(seq-do #'(lambda (${variable}) ${forms}) ${sequence})`;
  return result.length === 0 ? loop : elisp`(progn ${loop} ${result})`;
});

seq.defineFunction("%seq-element", "sequence index", (_, sequence, index) => elementOr(sequence, asFixnum(index), NIL));

/** Binds a temporary to each sequence, and pairs the pattern's variables with the forms that give their values. */
function destructuring(pattern: Value, form: Value, temporaries: Value[], variables: Value[][]): void {
  if (pattern instanceof LispSymbol && pattern !== NIL) {
    if (pattern !== el("_")) variables.push([pattern, form]);
    return;
  }
  const whole = gensym("sequence");
  temporaries.push(list(whole, form));
  const parts = elementsOf(pattern);
  for (const [index, part] of parts.entries()) {
    if (part === el("&rest")) {
      destructuring(parts[index + 1] ?? NIL, elisp`(seq-drop ${whole} ${index})`, temporaries, variables);
      return;
    }
    destructuring(part, elisp`(%seq-element ${whole} ${index})`, temporaries, variables);
  }
}

function withDestructuring(pattern: Value, sequence: Value, body: (variables: Value[][]) => Value): Value {
  const temporaries: Value[] = [];
  const variables: Value[][] = [];
  destructuring(pattern, sequence, temporaries, variables);
  return elisp`(let* (${temporaries}) ${body(variables)})`;
}

seq.defineMacro("seq-let", "pattern sequence &body forms", (_, pattern, sequence, forms) =>
  withDestructuring(pattern, sequence, (variables) => elisp`(let (${variables.map(listOf)}) ${forms})`),
);

seq.defineMacro("seq-setq", "pattern sequence", (_, pattern, sequence) =>
  withDestructuring(pattern, sequence, (variables) => elisp`(setq ${variables.reverse().flat()})`),
);
