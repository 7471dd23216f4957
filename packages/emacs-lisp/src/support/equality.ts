// Emacs's `equal`, which unlike Common Lisp's looks inside vectors and records.

import { eql, type Value } from "@situ-lisp/reader";
import { BitVector, Cons, checkpoint, GeneralVector, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import { equal as equalAtoms, equalHash, type HashTest, standardTest } from "@situ-lisp/runtime/internal";
import { annotationOf, holdsBytes } from "./annotations.ts";
import { signal } from "./errors.ts";
import { LispRecord, OpaqueObject } from "./objects.ts";
import { PropertyRuns, type Run, sameProperties } from "./property-runs.ts";

function hasItems(value: Value): value is GeneralVector | LispRecord {
  return value instanceof GeneralVector || value instanceof LispRecord;
}

/** From this depth on, pairs that are being compared are remembered, so that a cycle through elements ends. */
const watchedDepth = 100;

type BinaryPredicate = (a: Value, b: Value) => boolean;

/** What a comparison needs beyond plain data. */
interface Comparison {
  readonly sameStrings?: (a: SimpleString, b: SimpleString) => boolean;
  readonly begun?: Map<Value, Set<Value>>;
}

function compare(a: Value, b: Value, depth: number, given: Comparison): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || a instanceof LispSymbol) return false;
  if (a instanceof SimpleString)
    return (
      b instanceof SimpleString &&
      equalAtoms(a, b) &&
      holdsBytes(a) === holdsBytes(b) &&
      (given.sameStrings?.(a, b) ?? true)
    );
  const comparison = depth === watchedDepth ? { ...given, begun: new Map() } : given;
  if (comparison.begun?.get(a)?.has(b)) return true;
  comparison.begun?.set(a, (comparison.begun.get(a) ?? new Set<Value>()).add(b));
  return a instanceof Cons ? compareLists(a, b, depth + 1, comparison) : compareOthers(a, b, depth + 1, comparison);
}

function compareLists(list: Cons, other: Value, depth: number, comparison: Comparison): boolean {
  let a: Value = list;
  let b = other;
  let mark: Value | undefined;
  for (let count = 1; a !== b && a instanceof Cons; a = a.cdr, b = b.cdr, count++) {
    checkpoint();
    if (!(b instanceof Cons) || (a.car !== b.car && !compare(a.car, b.car, depth, comparison))) return false;
    // A cycle returns to the cons that was marked at the last power of two.
    if (a === mark) throw signal("circular-list", list);
    if ((count & (count - 1)) === 0) mark = a;
  }
  return compare(a, b, depth, comparison);
}

function compareOthers(a: Value, b: Value, depth: number, comparison: Comparison): boolean {
  const same: BinaryPredicate = (x, y) => compare(x, y, depth, comparison);
  if (a instanceof BitVector) return equalAtoms(a, b);
  if (!(hasItems(a) && hasItems(b))) return a instanceof OpaqueObject ? (a.equals?.(b, same) ?? false) : eql(a, b);
  return (
    a.constructor === b.constructor &&
    a.items.length === b.items.length &&
    a.items.every((item: Value, index: number) => same(item, b.items[index]))
  );
}

const plainComparison: Comparison = {};

export function equal(a: Value, b: Value): boolean {
  return compare(a, b, 0, plainComparison);
}

function sameTextProperties(a: SimpleString, b: SimpleString): boolean {
  const [first, second] = [a, b].map((string: SimpleString) => annotationOf(string)?.properties ?? new PropertyRuns());
  const starts = [...first.pieces(0, a.length), ...second.pieces(0, b.length)].map(({ from }: Run) => from);
  return starts.every((index: number) => sameProperties(first.at(index), second.at(index), equal));
}

export function equalIncludingProperties(a: Value, b: Value): boolean {
  return compare(a, b, 0, { sameStrings: sameTextProperties });
}

/** Hashing stops at this depth and after this many elements, so it ends on a circular key. */
const hashedDepth = 3;
const hashedElements = 7;

/** The same for values that are `equal`. */
export function structuralHash(value: Value, depth: number = hashedDepth): number {
  if (!(value instanceof Cons || hasItems(value))) return equalHash(value);
  let hash = 1;
  const add = (part: Value): void => {
    hash = (Math.imul(hash, 31) + structuralHash(part, depth - 1)) | 0;
  };
  if (depth === 0) return hash;
  if (hasItems(value)) value.items.slice(0, hashedElements).forEach(add);
  else {
    let tail: Value = value;
    for (let count = 0; tail instanceof Cons && count < hashedElements; tail = tail.cdr, count++) add(tail.car);
    if (!(tail instanceof Cons)) add(tail);
  }
  return hash;
}

/** The built-in hash-table test of this name, if there is one. */
export function tableTest(name: string): HashTest | undefined {
  // Two floats of one value are not `eq`.
  if (name === "eq") return { ...standardTest(name), same: (a, b) => a === b };
  if (name === "eql") return standardTest(name);
  return name === "equal" ? equalTest() : undefined;
}

export function equalTest(): HashTest {
  const atoms = standardTest("equal");
  const isCompound = (key: Value): boolean => key instanceof Cons || key instanceof OpaqueObject || hasItems(key);
  return {
    name: "equal",
    same: equal,
    hash: (key: Value) => (isCompound(key) ? structuralHash(key) : atoms.hash(key)),
  };
}
